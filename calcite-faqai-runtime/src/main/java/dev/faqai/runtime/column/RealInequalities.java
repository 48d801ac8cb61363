// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.function.DoubleToLongFunction;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/** Turns inequalities on real numbers into {@link Inequality inequalities} on longs. */
@API(status = API.Status.INTERNAL)
public final class RealInequalities {
  /** The magnitudes are scaled to this many bits, which leaves room for the slack. */
  private static final int SCALED_BITS = 59;

  private static final int MANTISSA_BITS = 53;

  private RealInequalities() {}

  /** Returns "the terms, added as doubles from first to last, are below (or at most) the bound". */
  public static Inequality ofFloatingSum(List<Term> terms, double bound, boolean strict) {
    Term[] summands = terms.toArray(Term[]::new);
    if (summands.length == 2 && bound == 0) {
      // A rounded sum of two has the sign of the exact one.
      return Inequality.exact(
          terms.stream().map(term -> term.scaled(RealInequalities::signedKey)).toList(),
          strict ? -1 : 0);
    }
    int grain = lowestBit(bound);
    for (Term term : summands) {
      for (double value : term.values) {
        grain = Math.min(grain, lowestBit(value));
      }
    }
    int shift = -grain;
    if (Math.scalb(magnitude(terms, bound), shift) < Math.scalb(1.0, MANTISSA_BITS)) {
      // Nothing is ever rounded, as with whole numbers, so ties need no settling.
      return Inequality.exact(
          terms.stream()
              .map(term -> term.scaled(value -> (long) Math.scalb(value, shift)))
              .toList(),
          (long) Math.scalb(bound, shift) - (strict ? 1 : 0));
    }
    return approximate(
        terms,
        bound,
        0,
        binding -> {
          double sum = 0;
          for (Term term : summands) {
            sum += term.values[binding[term.variable]];
          }
          return strict ? sum < bound : sum <= bound;
        });
  }

  /**
   * Returns a condition that {@code settle} defines, and that amounts to "the sum is at most the
   * bound" wherever the two are more than {@code error} apart. A few roundings of each term, and
   * one for each addition, are allowed for on top of that.
   */
  public static Inequality approximate(
      List<Term> terms, double bound, double error, Predicate<int[]> settle) {
    double magnitude = magnitude(terms, bound) + error;
    checkArgument(
        Double.isFinite(magnitude), "The terms of an inequality overflow; scale them down");
    int shift = SCALED_BITS - 1 - Math.getExponent(magnitude);
    long roundings = (terms.size() + 4L) << (SCALED_BITS - MANTISSA_BITS + 1);
    return new Inequality(
        terms.stream().map(term -> term.scaled(value -> (long) Math.scalb(value, shift))).toList(),
        (long) Math.scalb(bound, shift),
        (long) Math.scalb(error, shift) + roundings,
        settle);
  }

  /** Maps a number to a long of the same order, such that negation is kept and -0.0 is 0.0. */
  public static long signedKey(double value) {
    long magnitude = Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    return value < 0 ? -magnitude : magnitude;
  }

  /** The exponent of a finite number's lowest set bit; for zero, more than that of any other. */
  public static int lowestBit(double value) {
    if (value == 0) {
      return Double.MAX_EXPONENT + 1;
    }
    long mantissa = Double.doubleToRawLongBits(value) | 1L << (MANTISSA_BITS - 1);
    return Math.max(Math.getExponent(value), Double.MIN_EXPONENT)
        - (MANTISSA_BITS - 1)
        + Long.numberOfTrailingZeros(mantissa);
  }

  private static double magnitude(List<Term> terms, double bound) {
    double total = Math.abs(bound);
    for (Term term : terms) {
      double greatest = 0;
      for (double value : term.values) {
        greatest = Math.max(greatest, Math.abs(value));
      }
      total += greatest;
    }
    return total;
  }

  /** A finite value for each code of a variable. */
  public record Term(int variable, double[] values) {
    private Inequality.Term scaled(DoubleToLongFunction scale) {
      long[] scaled = new long[values.length];
      for (int code = 0; code < values.length; code++) {
        scaled[code] = scale.applyAsLong(values[code]);
      }
      return new Inequality.Term(variable, scaled, 1);
    }
  }
}
