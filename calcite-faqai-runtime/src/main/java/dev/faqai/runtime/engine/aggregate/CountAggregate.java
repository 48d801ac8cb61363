// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.RoundingMode;
import java.util.List;
import java.util.Set;

/** COUNT: the moment of no argument. */
final class CountAggregate extends AccumulatingFunction {
  CountAggregate(AggregateKind kind) {
    super(kind, false, Split.into(PartialResult.COUNT));
  }

  @Override
  public Set<String> sqlNames() {
    return Set.of("COUNT", "REGR_COUNT");
  }

  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.isInteger();
  }

  @Override
  public boolean factorizes(List<Arithmetic> arguments) {
    return true;
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new MomentAccumulator(aggregate, mode, new int[][] {{}}, true) {
      @Override
      Object result(int group) {
        return sum(0, group);
      }
    };
  }
}
