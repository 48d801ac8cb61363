// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.Predicate;

/** GROUPING: a bit for each argument, a key, that the grouping set lacks. */
final class GroupingAggregate extends AccumulatingFunction {
  GroupingAggregate(AggregateKind kind) {
    super(kind, true, null);
  }

  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.isInteger();
  }

  @Override
  public boolean factorizes(List<Arithmetic> arguments) {
    return true;
  }

  /** It is given no rows, and never read. */
  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new ExistsAggregate.Existence();
  }

  @Override
  Object constant(AggregateSpec aggregate, Predicate<Scalar> isGrouped) {
    return aggregate
        .type()
        .box(
            aggregate.arguments().stream()
                .mapToLong(key -> isGrouped.test(key) ? 0 : 1)
                .reduce(0, (bits, bit) -> 2 * bits + bit));
  }
}
