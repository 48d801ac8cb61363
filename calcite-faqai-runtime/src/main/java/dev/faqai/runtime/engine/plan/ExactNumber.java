// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import dev.faqai.runtime.column.RealInequalities;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.apiguardian.api.API;

/** The number {@code mantissa * 2^twos * 5^fives}: any decimal or double, with exact arithmetic. */
@API(status = API.Status.INTERNAL)
public record ExactNumber(BigInteger mantissa, int twos, int fives)
    implements Comparable<ExactNumber> {
  public static final ExactNumber ZERO = of(0);
  public static final ExactNumber ONE = of(1);

  public static final int RECIPROCAL_DIGITS = 40;
  private static final BigInteger FIVE = BigInteger.valueOf(5);

  public static ExactNumber of(long value) {
    return of(BigInteger.valueOf(value));
  }

  public static ExactNumber of(BigInteger value) {
    return new ExactNumber(value, 0, 0);
  }

  /** Converts a row value, which must be a finite number. */
  public static ExactNumber ofValue(Object value) {
    if (value instanceof BigDecimal decimal) {
      return new ExactNumber(decimal.unscaledValue(), -decimal.scale(), -decimal.scale());
    } else if (value instanceof Double || value instanceof Float) {
      double real = ((Number) value).doubleValue();
      int lowest = RealInequalities.lowestBit(real);
      return real == 0
          ? ZERO
          : new ExactNumber(BigInteger.valueOf((long) Math.scalb(real, -lowest)), lowest, 0);
    }
    return of(ValueType.unbox(value));
  }

  public static boolean isFinite(Object value) {
    return !(value instanceof Double || value instanceof Float)
        || Double.isFinite(((Number) value).doubleValue());
  }

  /** Returns {@code 2^twos * 5^fives}. */
  public static ExactNumber unit(int twos, int fives) {
    return new ExactNumber(BigInteger.ONE, twos, fives);
  }

  /** Returns the greatest unit of which this and another are whole multiples as they stand. */
  public ExactNumber commonUnit(ExactNumber other) {
    return unit(Math.min(twos, other.twos), Math.min(fives, other.fives));
  }

  public boolean isMultipleOf(ExactNumber unit) {
    return twos >= unit.twos && fives >= unit.fives;
  }

  /** Returns how many times a unit goes into this, which is a multiple of it. */
  public BigInteger in(ExactNumber unit) {
    BigInteger shifted = mantissa.shiftLeft(twos - unit.twos);
    return fives == unit.fives ? shifted : shifted.multiply(FIVE.pow(fives - unit.fives));
  }

  /** Returns the same number with no factor 2 or 5 in its mantissa. */
  public ExactNumber reduced() {
    if (signum() == 0) {
      return ZERO;
    }
    int zeros = mantissa.getLowestSetBit();
    BigInteger rest = mantissa.shiftRight(zeros);
    int moreFives = 0;
    for (; rest.mod(FIVE).signum() == 0; moreFives++) {
      rest = rest.divide(FIVE);
    }
    return new ExactNumber(rest, twos + zeros, fives + moreFives);
  }

  public ExactNumber plus(ExactNumber other) {
    if (signum() == 0 || other.signum() == 0) {
      return signum() == 0 ? other : this;
    }
    return plusInCommonUnit(other);
  }

  /** As {@link #plus}, but even a zero keeps its {@link #scale} in the sum. */
  public ExactNumber plusInCommonUnit(ExactNumber other) {
    ExactNumber unit = commonUnit(other);
    return new ExactNumber(in(unit).add(other.in(unit)), unit.twos, unit.fives);
  }

  /** The decimal places of its unit. */
  public int scale() {
    return Math.max(0, -Math.min(twos, fives));
  }

  public ExactNumber minus(ExactNumber other) {
    return plus(other.negate());
  }

  public ExactNumber times(ExactNumber other) {
    return new ExactNumber(
        mantissa.multiply(other.mantissa), twos + other.twos, fives + other.fives);
  }

  /** Returns the reciprocal: exactly if it terminates, and else to {@link #RECIPROCAL_DIGITS}. */
  public ExactNumber reciprocal() {
    ExactNumber by = reduced();
    return by.mantissa.abs().equals(BigInteger.ONE)
        ? new ExactNumber(by.mantissa, -by.twos, -by.fives)
        : ofValue(BigDecimal.ONE.divide(by.toDecimal(), new MathContext(RECIPROCAL_DIGITS)));
  }

  public ExactNumber truncatedQuotient(ExactNumber by) {
    return of(toDecimal().divideToIntegralValue(by.toDecimal()).toBigInteger());
  }

  public ExactNumber negate() {
    return new ExactNumber(mantissa.negate(), twos, fives);
  }

  public ExactNumber abs() {
    return signum() < 0 ? negate() : this;
  }

  public ExactNumber min(ExactNumber other) {
    return compareTo(other) <= 0 ? this : other;
  }

  public ExactNumber max(ExactNumber other) {
    return compareTo(other) >= 0 ? this : other;
  }

  public int signum() {
    return mantissa.signum();
  }

  @Override
  public int compareTo(ExactNumber other) {
    return minus(other).signum();
  }

  public BigDecimal toDecimal() {
    int exponent = Math.min(0, Math.min(twos, fives));
    return new BigDecimal(in(unit(exponent, exponent)), -exponent);
  }

  public double toDouble() {
    if (fives < 0) {
      return toDecimal().doubleValue();
    }
    BigInteger whole = in(unit(twos, 0));
    // Far more bits than a double has, yet few enough not to overflow one.
    int excess = Math.max(0, whole.bitLength() - 4 * Long.SIZE);
    return Math.scalb(whole.shiftRight(excess).doubleValue(), twos + excess);
  }

  /** Returns a row value of a numeric type that has this number, or nearly if it is floating. */
  public Object toValue(ValueType type, int decimalScale) {
    if (type.isFloating()) {
      return type.box(toDouble());
    }
    BigDecimal decimal = toDecimal();
    return type.isLong() ? type.box(decimal.longValueExact()) : withScale(decimal, decimalScale);
  }

  /** Returns an equal decimal of the given scale, or of a greater one if it needs that. */
  public static BigDecimal withScale(BigDecimal value, int scale) {
    return value.setScale(
        value.scale() <= scale ? scale : Math.max(scale, value.stripTrailingZeros().scale()),
        RoundingMode.UNNECESSARY);
  }
}
