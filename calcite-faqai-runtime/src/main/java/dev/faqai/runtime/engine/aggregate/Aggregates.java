// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateFunction;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.Arrays;
import java.util.Optional;
import org.apiguardian.api.API;

/** The table of aggregate functions. No switch has a default, so a missing one does not compile. */
@API(status = API.Status.INTERNAL)
public final class Aggregates {
  private Aggregates() {}

  public static AggregateFunction of(AggregateKind kind) {
    return switch (kind) {
      case COUNT -> new CountAggregate(kind);
      case SUM, SUM0 -> new SumAggregate(kind);
      case AVG -> new MeanAggregate(kind);
      case VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP, COVAR_POP, COVAR_SAMP, REGR_SXX, REGR_SYY ->
          new VarianceAggregate(kind);
      case MIN, MAX -> new MinMaxAggregate(kind);
      case ARG_MIN, ARG_MAX -> new ArgMinMaxAggregate(kind);
      case BIT_AND, BIT_OR, BIT_XOR -> new BitwiseAggregate(kind);
      case EXISTS -> new ExistsAggregate(kind);
      case GROUPING -> new GroupingAggregate(kind);
    };
  }

  public static Optional<AggregateFunction> named(String sqlName) {
    return Arrays.stream(AggregateKind.values())
        .map(Aggregates::of)
        .filter(function -> function.sqlNames().contains(sqlName))
        .findFirst();
  }

  /** Returns the function that computes one partial result of another, of some type. */
  public static AggregateFunction partial(
      AggregateFunction whole, ValueType type, PartialResult partial) {
    return switch (partial) {
      case COUNT, SUM, SUM0, MIN, MAX, EXISTS -> of(AggregateKind.valueOf(partial.name()));
      case STATE -> new AggregateStates.StateOf(whole, type);
    };
  }
}
