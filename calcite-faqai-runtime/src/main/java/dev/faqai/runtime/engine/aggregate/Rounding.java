// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.ExactNumber;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.FaqAiException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Brings exact sums to an aggregate's type. For integers and decimals it takes the same steps as
 * Calcite's {@code AggregateReduceFunctionsRule}, truncations included, but on totals that have not
 * wrapped.
 */
record Rounding(AggregateSpec aggregate, RoundingMode mode) {
  Object mean(BigDecimal sum, BigDecimal count) {
    return ofDecimal(divide(sum.setScale(aggregate.type().scale(), mode), count));
  }

  /** Returns a variance or one of its kin, from the count and the sums of x, y and x times y. */
  @Nullable Object spread(
      ExactNumber count, ExactNumber x, ExactNumber y, ExactNumber products, boolean finite) {
    AggregateSpec.Kind kind = aggregate.kind();
    boolean isRegression =
        kind == AggregateSpec.Kind.REGR_SXX || kind == AggregateSpec.Kind.REGR_SYY;
    ExactNumber divisor =
        switch (kind) {
          case VAR_SAMP, STDDEV_SAMP, COVAR_SAMP -> count.minus(ExactNumber.ONE);
          default -> isRegression ? ExactNumber.ONE : count;
        };
    boolean root = kind == AggregateSpec.Kind.STDDEV_POP || kind == AggregateSpec.Kind.STDDEV_SAMP;
    if (divisor.signum() == 0) {
      return null;
    } else if (aggregate.type().isFloating() || !finite) {
      double quotient =
          finite
              ? count.times(products).minus(x.times(y)).toDouble() / count.times(divisor).toDouble()
              : Double.NaN;
      return ofReal(root ? Math.sqrt(quotient) : quotient);
    }
    BigDecimal correction = divide(x.times(y).toDecimal(), count.toDecimal());
    if (isRegression) {
      return ofDecimal(toScale(products.toDecimal()).subtract(toScale(correction)));
    }
    BigDecimal deviations = products.toDecimal().subtract(correction);
    boolean signed = kind == AggregateSpec.Kind.COVAR_POP || kind == AggregateSpec.Kind.COVAR_SAMP;
    BigDecimal quotient =
        divide(signed ? deviations : deviations.max(BigDecimal.ZERO), divisor.toDecimal());
    return root ? ofReal(Math.sqrt(quotient.doubleValue())) : ofDecimal(quotient);
  }

  private BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
    if (aggregate.type().isInteger()) {
      return dividend.divide(divisor, 0, RoundingMode.DOWN);
    }
    BigDecimal quotient = dividend.divide(divisor, MathContext.DECIMAL64);
    // Calcite's 16 digits, unless they are too few to fill the type's scale.
    return quotient.precision() - quotient.scale() + aggregate.type().scale()
            <= MathContext.DECIMAL64.getPrecision()
        ? quotient
        : dividend.divide(divisor, aggregate.type().scale(), mode);
  }

  private BigDecimal toScale(BigDecimal value) {
    return value.setScale(aggregate.type().scale(), mode);
  }

  Object ofReal(double value) {
    if (aggregate.type().isFloating()) {
      return aggregate.type().box(value);
    } else if (!Double.isFinite(value)) {
      throw overflow(Double.toString(value));
    }
    return ofDecimal(BigDecimal.valueOf(value));
  }

  Object ofDecimal(BigDecimal value) {
    BigDecimal rounded = toScale(value);
    if (!aggregate.type().isInteger()) {
      return rounded;
    } else if (!aggregate.type().holds(rounded.toBigInteger())) {
      throw overflow(rounded.toPlainString());
    }
    return aggregate.type().box(rounded.longValue());
  }

  private FaqAiException overflow(String value) {
    String remedy =
        aggregate.kind() == AggregateSpec.Kind.COUNT
            ? "write SUM(CAST(1 AS DECIMAL)) instead"
            : aggregate.type().kind() == ValueType.Kind.BIGINT
                ? "cast its argument to DECIMAL"
                : "cast its argument to BIGINT or DECIMAL, or connect with"
                    + " typeSystem=dev.faqai.FaqAiTypeSystem";
    return new FaqAiException(
        FaqAiException.Kind.OVERFLOW,
        aggregate.name()
            + " is "
            + value
            + ", which does not fit "
            + aggregate.type().kind()
            + "; "
            + remedy);
  }
}
