// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.Exact;
import dev.faqai.runtime.engine.plan.Measure;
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
record Rounding(Measure measure, RoundingMode mode) {
  Object mean(BigDecimal sum, BigDecimal count) {
    return ofDecimal(divide(sum.setScale(measure.type().scale(), mode), count));
  }

  /** Returns a variance or one of its kin, from the count and the sums of x, y and x times y. */
  @Nullable Object spread(Exact count, Exact x, Exact y, Exact products, boolean finite) {
    Measure.Kind kind = measure.kind();
    boolean isRegression = kind == Measure.Kind.REGR_SXX || kind == Measure.Kind.REGR_SYY;
    Exact divisor =
        switch (kind) {
          case VAR_SAMP, STDDEV_SAMP, COVAR_SAMP -> count.minus(Exact.ONE);
          default -> isRegression ? Exact.ONE : count;
        };
    boolean root = kind == Measure.Kind.STDDEV_POP || kind == Measure.Kind.STDDEV_SAMP;
    if (divisor.signum() == 0) {
      return null;
    } else if (measure.type().isFloating() || !finite) {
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
    boolean signed = kind == Measure.Kind.COVAR_POP || kind == Measure.Kind.COVAR_SAMP;
    BigDecimal quotient =
        divide(signed ? deviations : deviations.max(BigDecimal.ZERO), divisor.toDecimal());
    return root ? ofReal(Math.sqrt(quotient.doubleValue())) : ofDecimal(quotient);
  }

  private BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
    if (measure.type().isInteger()) {
      return dividend.divide(divisor, 0, RoundingMode.DOWN);
    }
    BigDecimal quotient = dividend.divide(divisor, MathContext.DECIMAL64);
    // Calcite's 16 digits, unless they are too few to fill the type's scale.
    return quotient.precision() - quotient.scale() + measure.type().scale()
            <= MathContext.DECIMAL64.getPrecision()
        ? quotient
        : dividend.divide(divisor, measure.type().scale(), mode);
  }

  private BigDecimal toScale(BigDecimal value) {
    return value.setScale(measure.type().scale(), mode);
  }

  Object ofReal(double value) {
    if (measure.type().isFloating()) {
      return measure.type().box(value);
    } else if (!Double.isFinite(value)) {
      throw overflow(Double.toString(value));
    }
    return ofDecimal(BigDecimal.valueOf(value));
  }

  Object ofDecimal(BigDecimal value) {
    BigDecimal rounded = toScale(value);
    if (!measure.type().isInteger()) {
      return rounded;
    } else if (!measure.type().holds(rounded.toBigInteger())) {
      throw overflow(rounded.toPlainString());
    }
    return measure.type().box(rounded.longValue());
  }

  private FaqAiException overflow(String value) {
    String remedy =
        measure.kind() == Measure.Kind.COUNT
            ? "write SUM(CAST(1 AS DECIMAL)) instead"
            : measure.type().kind() == ValueType.Kind.BIGINT
                ? "cast its argument to DECIMAL"
                : "cast its argument to BIGINT or DECIMAL, or connect with"
                    + " typeSystem=dev.faqai.FaqAiTypeSystem";
    return new FaqAiException(
        FaqAiException.Kind.OVERFLOW,
        measure.name()
            + " is "
            + value
            + ", which does not fit "
            + measure.type().kind()
            + "; "
            + remedy);
  }
}
