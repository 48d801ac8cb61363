// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What arithmetic comes to on the data in scope: a polynomial, and how far the host's result can be
 * from it. This is what allows terms to be regrouped without changing an answer.
 *
 * @param least a lower bound on the result
 * @param error an upper bound on the result's distance from the polynomial
 * @param truncated whether more than floating rounding contributes to the error
 * @param unit something that the result is always a multiple of, if the error is zero
 */
@API(status = API.Status.INTERNAL)
public record RangeAnalysis(
    Polynomial polynomial,
    ExactNumber least,
    ExactNumber greatest,
    ExactNumber error,
    boolean truncated,
    ExactNumber unit) {
  /** Past this many products, expanding costs more than it saves. */
  public static final int MAX_PRODUCTS = 64;

  /** Calcite's decimal division keeps 16 digits. */
  private static final int QUOTIENT_DIGITS = 16;

  private static final ExactNumber MONTHS_PER_DAY = ExactNumber.ofValue(400 * 12 / 146_097.0);
  private static final ExactNumber MONTHS_PER_MILLISECOND =
      ExactNumber.ofValue(400 * 12 / 146_097.0 / 86_400_000);

  /** Whole months fall short by less than one, and calendar months stray by less than a quarter. */
  private static final ExactNumber MONTH_ERROR = ExactNumber.ofValue(1.25);

  /** Returns null if the arithmetic may overflow, throw or meet a value that is not finite. */
  public static @Nullable RangeAnalysis of(Scope scope, Arithmetic arithmetic) {
    Scalar leaf = arithmetic.leaf();
    if (leaf != null) {
      return ofLeaf(scope, leaf);
    }
    List<RangeAnalysis> operands = new ArrayList<>();
    for (Arithmetic operand : arithmetic.operands()) {
      RangeAnalysis estimate = of(scope, operand);
      // An operand of a floating operator is converted first.
      estimate =
          estimate != null && arithmetic.type().isFloating()
              ? estimate.as(arithmetic.type())
              : estimate;
      if (estimate == null) {
        return null;
      }
      operands.add(estimate);
    }
    RangeAnalysis first = operands.get(0);
    RangeAnalysis last = operands.get(operands.size() - 1);
    RangeAnalysis result =
        switch (arithmetic.operator()) {
          case ADD -> first.plus(last);
          case SUBTRACT -> first.minus(last);
          case NEGATE -> first.times(constant(ExactNumber.of(-1)));
          case MULTIPLY -> first.times(last);
          case DIVIDE -> first.dividedBy(scope, last, arithmetic.type());
          case CAST, LEAF -> first.castTo(arithmetic.type());
          case MONTHS_BETWEEN_DATES ->
              first.minus(last).times(constant(MONTHS_PER_DAY)).off(MONTH_ERROR, true);
          case MONTHS_BETWEEN_TIMESTAMPS ->
              first.minus(last).times(constant(MONTHS_PER_MILLISECOND)).off(MONTH_ERROR, true);
        };
    return result == null || result.polynomial.coefficients().size() > MAX_PRODUCTS
        ? null
        : result.as(arithmetic.type());
  }

  private static @Nullable RangeAnalysis ofLeaf(Scope scope, Scalar leaf) {
    if (!scope.isDefined(leaf)) {
      return null;
    } else if (leaf.isConstant()) {
      // Any number does for a NULL, which leaves no row to apply it to.
      Object value = Objects.requireNonNullElse(scope.constant(leaf), 1);
      return ExactNumber.isFinite(value) ? constant(ExactNumber.ofValue(value)) : null;
    }
    Numbers numbers = scope.numbers(leaf);
    return numbers.nonFinite().intersects(scope.rows().of(leaf.input()))
        ? null
        : exact(Polynomial.of(leaf), numbers.least(), numbers.greatest(), numbers.unit());
  }

  private static RangeAnalysis exact(
      Polynomial polynomial, ExactNumber least, ExactNumber greatest, ExactNumber unit) {
    return new RangeAnalysis(polynomial, least, greatest, ExactNumber.ZERO, false, unit);
  }

  private static RangeAnalysis constant(ExactNumber value) {
    return new RangeAnalysis(
        Polynomial.of(value),
        value,
        value,
        ExactNumber.ZERO,
        false,
        ExactNumber.unit(value.twos(), value.fives()));
  }

  public boolean isExact() {
    return error.signum() == 0;
  }

  /**
   * Whether an aggregate may take the polynomial for its argument: equal, or as near as floats are.
   */
  public boolean canReplace(Arithmetic argument) {
    return isExact() || (argument.type().isFloating() && !truncated);
  }

  /** The scale that the host's DECIMAL result has. */
  public int scale() {
    return unit.scale();
  }

  ExactNumber magnitude() {
    return least.abs().max(greatest.abs());
  }

  private RangeAnalysis plus(RangeAnalysis other) {
    return new RangeAnalysis(
        polynomial.plus(other.polynomial),
        least.plus(other.least),
        greatest.plus(other.greatest),
        error.plus(other.error),
        truncated || other.truncated,
        unit.commonUnit(other.unit));
  }

  RangeAnalysis minus(RangeAnalysis other) {
    return plus(other.times(constant(ExactNumber.of(-1))));
  }

  private RangeAnalysis times(RangeAnalysis other) {
    List<ExactNumber> corners =
        List.of(
            least.times(other.least),
            least.times(other.greatest),
            greatest.times(other.least),
            greatest.times(other.greatest));
    return new RangeAnalysis(
        polynomial.times(other.polynomial),
        Collections.min(corners),
        Collections.max(corners),
        error
            .times(other.magnitude())
            .plus(other.error.times(magnitude()))
            .plus(error.times(other.error)),
        truncated || other.truncated,
        unit.times(other.unit));
  }

  private @Nullable RangeAnalysis dividedBy(Scope scope, RangeAnalysis divisor, ValueType type) {
    ExactNumber by = divisor.polynomial.constant().reduced();
    if (by.signum() == 0 || !divisor.isExact()) {
      return null;
    }
    // As when a difference of dates is counted in days.
    Polynomial whole = isExact() && type.isInteger() ? polynomial.wholeQuotient(by) : null;
    if (whole != null) {
      ExactNumber first = least.truncatedQuotient(by);
      ExactNumber second = greatest.truncatedQuotient(by);
      return new RangeAnalysis(
          whole, first.min(second), first.max(second), error, false, ExactNumber.ONE);
    }
    RangeAnalysis quotient = times(constant(by.reciprocal()));
    if (!by.mantissa().abs().equals(BigInteger.ONE)) {
      quotient =
          quotient.off(
              quotient.magnitude().times(powerOfTen(2 - ExactNumber.RECIPROCAL_DIGITS)), false);
    }
    if (type.isInteger()) {
      return quotient.isWhole(scope)
          ? exact(quotient.polynomial, quotient.least, quotient.greatest, ExactNumber.ONE)
          : quotient.off(ExactNumber.ONE, true);
    }
    boolean fits =
        quotient.isExact()
            && quotient.magnitude().compareTo(powerOfTen(QUOTIENT_DIGITS - quotient.scale())) < 0;
    return type.isFloating() || fits
        ? quotient
        : quotient.off(quotient.magnitude().times(powerOfTen(1 - QUOTIENT_DIGITS)), true);
  }

  private boolean isWhole(Scope scope) {
    return isExact()
        && polynomial.isLinear()
        && polynomial.constant().reduced().isMultipleOf(ExactNumber.ONE)
        && polynomial.products().stream()
            .allMatch(
                product ->
                    scope.numbers(product.get(0)).isWholeTimes(polynomial.coefficient(product)));
  }

  private @Nullable RangeAnalysis castTo(ValueType type) {
    if (type.isFloating()) {
      return this;
    }
    ExactNumber step = powerOfTen(-type.scale());
    RangeAnalysis rounded = isExact() && unit.isMultipleOf(step) ? this : off(step, true);
    boolean overflows =
        type.kind() == ValueType.Kind.DECIMAL
            && rounded.magnitude().compareTo(powerOfTen(type.precision() - type.scale())) >= 0;
    return overflows
        ? null
        : new RangeAnalysis(
            polynomial, rounded.least, rounded.greatest, rounded.error, rounded.truncated, step);
  }

  /** Checks that a type's range holds the result, and allows for a floating type's rounding. */
  private @Nullable RangeAnalysis as(ValueType type) {
    if (type.isInteger()) {
      return type.holds(least.toDecimal().toBigInteger())
              && type.holds(greatest.toDecimal().toBigInteger())
          ? this
          : null;
    } else if (!type.isFloating()) {
      return this;
    }
    boolean single = type.kind() == ValueType.Kind.REAL;
    int precision = single ? 24 : 53;
    int leastExponent = single ? Float.MIN_EXPONENT : Double.MIN_EXPONENT;
    if (magnitude()
            .compareTo(
                ExactNumber.unit(single ? Float.MAX_EXPONENT : Double.MAX_EXPONENT - Long.SIZE, 0))
        > 0) {
      return null;
    }
    boolean representable =
        isExact()
            && unit.fives() >= 0
            && unit.twos() >= leastExponent
            && magnitude().compareTo(ExactNumber.unit(unit.twos() + precision, 0)) <= 0;
    // Powers of two keep the bounds short.
    int exponent = Math.max(leastExponent, Math.getExponent(magnitude().toDouble()) + 1);
    return representable ? this : off(ExactNumber.unit(exponent - precision, 0), false);
  }

  private RangeAnalysis off(ExactNumber more, boolean truncates) {
    return new RangeAnalysis(
        polynomial,
        least.minus(more),
        greatest.plus(more),
        error.plus(more),
        truncated || truncates,
        unit);
  }

  private static ExactNumber powerOfTen(int exponent) {
    return ExactNumber.unit(exponent, exponent);
  }
}
