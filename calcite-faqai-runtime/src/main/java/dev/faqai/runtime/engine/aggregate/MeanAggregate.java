// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.PartialResult;
import java.math.RoundingMode;
import java.util.Optional;
import org.checkerframework.checker.nullness.qual.Nullable;

/** AVG, in the steps of Calcite's {@code AggregateReduceFunctionsRule}. */
record MeanAggregate(AggregateKind kind) implements MomentFunction {

  @Override
  public Optional<Split> split() {
    return Split.into(Finish.MEAN, PartialResult.SUM, PartialResult.COUNT);
  }

  @Override
  public Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new MomentAccumulator(aggregate, mode, new int[][] {{}, {0}}, false) {
      @Override
      @Nullable Object result(int group) {
        if (moment(0).isZero(group)) {
          return null;
        } else if (!isFinite(group)) {
          return nonFiniteSum(group);
        }
        return aggregate.type().isFloating()
            ? rounding.ofReal(moment(1).getDouble(group) / moment(0).getDouble(group))
            : rounding.ofDecimal(
                rounding.divide(
                    rounding.toScale(moment(1).getDecimal(group)), moment(0).getDecimal(group)));
      }
    };
  }
}
