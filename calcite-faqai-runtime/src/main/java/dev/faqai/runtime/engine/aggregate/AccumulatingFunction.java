// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateFunction;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;

/** An aggregate function with its implementation. Each is listed in {@link Aggregates}. */
abstract class AccumulatingFunction implements AggregateFunction {
  private static final long serialVersionUID = 1L;

  final AggregateKind kind;
  private final boolean isIdempotent;
  private final @Nullable Split split;

  AccumulatingFunction(AggregateKind kind, boolean isIdempotent, @Nullable Split split) {
    this.kind = kind;
    this.isIdempotent = isIdempotent;
    this.split = split;
  }

  static AccumulatingFunction of(AggregateFunction function) {
    return (AccumulatingFunction) function;
  }

  @Override
  public final AggregateKind kind() {
    return kind;
  }

  @Override
  public final boolean isIdempotent() {
    return isIdempotent;
  }

  @Override
  public final Optional<Split> split() {
    return Optional.ofNullable(split);
  }

  /** Most functions take numbers. */
  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.isNumber() && arguments.stream().allMatch(ValueType::isNumber);
  }

  /** The host's casts round as given, which decides the last digit of a mean. */
  abstract Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode);

  /** Returns the result if it follows from which keys are grouped by, and else null. */
  @Nullable Object constant(AggregateSpec aggregate, Predicate<Scalar> isGrouped) {
    return null;
  }

  /** Returns each group's result, having thrown first what any of them would. */
  IntFunction<@Nullable Object> results(Accumulator accumulator, int groups) {
    accumulator.check(groups);
    return accumulator::result;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof AccumulatingFunction that
        && kind == that.kind
        && getClass() == that.getClass();
  }

  @Override
  public final int hashCode() {
    return kind.ordinal();
  }
}
