// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateFunction;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Scalar;
import java.math.RoundingMode;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;

/** An aggregate function with its implementation. Each is listed in {@link Aggregates}. */
interface AccumulatingFunction extends AggregateFunction {
  /** The host's casts round as given, which decides the last digit of a mean. */
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode rounding);

  /** Returns the result if it follows from which keys are grouped by, and else null. */
  default @Nullable Object constant(AggregateSpec aggregate, Predicate<Scalar> isGrouped) {
    return null;
  }

  /** Returns each group's result, having thrown first what any of them would. */
  default IntFunction<@Nullable Object> results(Accumulator accumulator, int groups) {
    accumulator.check(groups);
    return accumulator::result;
  }
}
