// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** GROUPING: a bit for each argument, a key, that the grouping set lacks. */
record GroupingAggregate(AggregateKind kind) implements AccumulatingFunction {
  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.isInteger();
  }

  @Override
  public boolean isIdempotent() {
    return true;
  }

  @Override
  public Optional<Split> split() {
    return Optional.empty();
  }

  /** It is given no rows, and never read. */
  @Override
  public Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new ExistsAggregate.Existence();
  }

  @Override
  public Object constant(AggregateSpec aggregate, Predicate<Scalar> isGrouped) {
    return aggregate
        .type()
        .box(
            aggregate.arguments().stream()
                .mapToLong(key -> isGrouped.test(key) ? 0 : 1)
                .reduce(0, (bits, bit) -> 2 * bits + bit));
  }
}
