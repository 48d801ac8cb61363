// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.PartialResult;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Variances, standard deviations and covariances, from exact sums, so that no square cancels. */
final class VarianceAggregate extends AccumulatingFunction {
  VarianceAggregate(AggregateKind kind) {
    // Sums of squares in one of SQL's types would be rounded, and could then cancel.
    super(kind, false, new Split(Finish.CAST_FROM_DOUBLE, List.of(PartialResult.STATE)));
  }

  @Override
  public int degree() {
    return 2;
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    int[][] factors =
        switch (kind) {
          case COVAR_POP, COVAR_SAMP -> new int[][] {{}, {0}, {0, 1}, {1}};
          case REGR_SXX -> new int[][] {{}, {1}, {1, 1}};
          default -> new int[][] {{}, {0}, {0, 0}};
        };
    return new MomentAccumulator(aggregate, mode, factors, false) {
      @Override
      @Nullable Object result(int group) {
        return moment(0).isZero(group)
            ? null
            : spread(
                rounding,
                moment(0).get(group),
                moment(1).get(group),
                moment(factors.length > 3 ? 3 : 1).get(group),
                moment(2).get(group),
                isFinite(group));
      }
    };
  }

  /** Returns a variance or one of its kin, from the count and the sums of x, y and x times y. */
  private @Nullable Object spread(
      Rounding rounding,
      ExactNumber count,
      ExactNumber x,
      ExactNumber y,
      ExactNumber products,
      boolean finite) {
    boolean isRegression = kind == AggregateKind.REGR_SXX || kind == AggregateKind.REGR_SYY;
    ExactNumber divisor =
        switch (kind) {
          case VAR_SAMP, STDDEV_SAMP, COVAR_SAMP -> count.minus(ExactNumber.ONE);
          default -> isRegression ? ExactNumber.ONE : count;
        };
    boolean root = kind == AggregateKind.STDDEV_POP || kind == AggregateKind.STDDEV_SAMP;
    if (divisor.signum() == 0) {
      return null;
    } else if (rounding.aggregate().type().isFloating() || !finite) {
      double quotient =
          finite
              ? count.times(products).minus(x.times(y)).toDouble() / count.times(divisor).toDouble()
              : Double.NaN;
      return rounding.ofReal(root ? Math.sqrt(quotient) : quotient);
    }
    BigDecimal correction = rounding.divide(x.times(y).toDecimal(), count.toDecimal());
    if (isRegression) {
      return rounding.ofDecimal(
          rounding.toScale(products.toDecimal()).subtract(rounding.toScale(correction)));
    }
    BigDecimal deviations = products.toDecimal().subtract(correction);
    boolean signed = kind == AggregateKind.COVAR_POP || kind == AggregateKind.COVAR_SAMP;
    BigDecimal quotient =
        rounding.divide(signed ? deviations : deviations.max(BigDecimal.ZERO), divisor.toDecimal());
    return root ? rounding.ofReal(Math.sqrt(quotient.doubleValue())) : rounding.ofDecimal(quotient);
  }
}
