// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import java.math.BigInteger;

/**
 * An exact rational number, kept in lowest terms with a positive denominator.
 *
 * @param numerator the number above the line
 * @param denominator the number below the line
 */
public record Fraction(long numerator, long denominator) implements Comparable<Fraction> {
  /** Far above a simplex solver's rounding, far below the gaps between small fractions. */
  private static final double TOLERANCE = 1e-9;

  /** Reduces the fraction. */
  public Fraction {
    if (denominator == 0) {
      throw new IllegalArgumentException("The denominator of " + numerator + "/0 must not be 0");
    }
    long divisor = BigInteger.valueOf(numerator).gcd(BigInteger.valueOf(denominator)).longValue();
    numerator /= divisor;
    denominator /= divisor;
    if (denominator < 0) {
      numerator = Math.negateExact(numerator);
      denominator = Math.negateExact(denominator);
    }
  }

  /** Returns a whole number. */
  public static Fraction of(long value) {
    return new Fraction(value, 1);
  }

  /** Returns {@code numerator / denominator}. */
  public static Fraction of(long numerator, long denominator) {
    return new Fraction(numerator, denominator);
  }

  /**
   * Recovers a linear program's rational optimum from its rounded value, by continued fractions.
   */
  static Fraction nearest(double value) {
    long numerator = (long) Math.floor(value);
    long denominator = 1;
    long previousNumerator = 1;
    long previousDenominator = 0;
    double rest = value - Math.floor(value);
    while (Math.abs(value - (double) numerator / denominator) > TOLERANCE) {
      long term = (long) (1 / rest);
      rest = 1 / rest - (double) term;
      long nextNumerator = term * numerator + previousNumerator;
      long nextDenominator = term * denominator + previousDenominator;
      previousNumerator = numerator;
      previousDenominator = denominator;
      numerator = nextNumerator;
      denominator = nextDenominator;
    }
    return new Fraction(numerator, denominator);
  }

  /** Returns the value, rounded. */
  public double doubleValue() {
    return (double) numerator / denominator;
  }

  @Override
  public int compareTo(Fraction other) {
    return BigInteger.valueOf(numerator)
        .multiply(BigInteger.valueOf(other.denominator))
        .compareTo(BigInteger.valueOf(other.numerator).multiply(BigInteger.valueOf(denominator)));
  }

  /** Returns the form "3/2", or "2" for a whole number. */
  @Override
  public String toString() {
    return denominator == 1 ? Long.toString(numerator) : numerator + "/" + denominator;
  }
}
