// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.PartialResult;
import java.math.RoundingMode;
import org.checkerframework.checker.nullness.qual.Nullable;

/** SUM, and SUM0, which is zero over no rows. */
final class SumAggregate extends AccumulatingFunction {
  SumAggregate(AggregateKind kind) {
    super(
        kind,
        false,
        Split.into(kind == AggregateKind.SUM ? PartialResult.SUM : PartialResult.SUM0));
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new MomentAccumulator(aggregate, mode, new int[][] {{}, {0}}, true) {
      @Override
      @Nullable Object result(int group) {
        if (moment(0).isZero(group)) {
          return kind == AggregateKind.SUM0 ? sum(0, group) : null;
        }
        return isFinite(group) ? sum(1, group) : nonFiniteSum(group);
      }
    };
  }
}
