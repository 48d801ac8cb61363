// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;

/** MIN and MAX. */
final class MinMaxAggregate extends AccumulatingFunction {
  MinMaxAggregate(AggregateKind kind) {
    super(
        kind, true, Split.into(kind == AggregateKind.MIN ? PartialResult.MIN : PartialResult.MAX));
  }

  /** Any value will do for ANY_VALUE, and the greatest is the one that Calcite picks. */
  @Override
  public Set<String> sqlNames() {
    return kind == AggregateKind.MAX ? Set.of("MAX", "ANY_VALUE") : Set.of("MIN");
  }

  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.isOrdered() && arguments.get(0).kind() == result.kind();
  }

  @Override
  public boolean factorizes(List<Arithmetic> arguments) {
    Polynomial polynomial = Polynomial.of(arguments.get(0));
    return polynomial != null && (polynomial.isLinear() || polynomial.products().size() == 1);
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new MinMaxAccumulator(aggregate.type(), kind == AggregateKind.MIN ? 1 : -1);
  }
}
