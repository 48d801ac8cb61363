// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** COUNT: the moment of no argument. */
record CountAggregate(AggregateKind kind) implements AccumulatingFunction {
  @Override
  public Set<String> sqlNames() {
    return Set.of("COUNT", "REGR_COUNT");
  }

  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.isInteger();
  }

  @Override
  public Optional<Split> split() {
    return Split.into(Finish.IDENTITY, PartialResult.COUNT);
  }

  @Override
  public Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new MomentAccumulator(aggregate, mode, new int[][] {{}}, true) {
      @Override
      Object result(int group) {
        return sum(0, group);
      }
    };
  }
}
