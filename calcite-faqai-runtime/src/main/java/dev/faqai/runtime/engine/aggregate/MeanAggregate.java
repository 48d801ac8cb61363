// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.PartialResult;
import java.math.RoundingMode;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** AVG, in the steps of Calcite's {@code AggregateReduceFunctionsRule}. */
final class MeanAggregate extends AccumulatingFunction {
  MeanAggregate(AggregateKind kind) {
    super(kind, false, new Split(Finish.MEAN, List.of(PartialResult.SUM, PartialResult.COUNT)));
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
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
