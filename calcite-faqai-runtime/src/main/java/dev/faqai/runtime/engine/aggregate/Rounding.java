// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.FaqAiException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Brings exact sums to an aggregate's type. For integers and decimals it takes the same steps as
 * Calcite's {@code AggregateReduceFunctionsRule}, truncations included, but on totals that have not
 * wrapped.
 */
record Rounding(AggregateSpec aggregate, RoundingMode mode) {
  BigDecimal divide(BigDecimal dividend, BigDecimal divisor) {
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

  BigDecimal toScale(BigDecimal value) {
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
        aggregate.function().kind() == AggregateKind.COUNT
            ? "write SUM(CAST(1 AS DECIMAL)) instead"
            : aggregate.type().kind() == ValueType.Kind.BIGINT
                ? "cast its argument to DECIMAL"
                : "cast its argument to BIGINT or DECIMAL, or connect with"
                    + " typeSystem=dev.faqai.FaqAiTypeSystem";
    String problem = " is " + value + ", which does not fit " + aggregate.type().kind() + "; ";
    return new FaqAiException(FaqAiException.Kind.OVERFLOW, aggregate.name() + problem + remedy);
  }
}
