// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import java.util.function.BinaryOperator;

/** The built-in semirings, which are evaluated on primitive arrays. */
public final class Semirings {
  private static final Semiring<Long> COUNTING =
      new BuiltIn<>(0L, 1L, Math::addExact, Math::multiplyExact, false);
  private static final Semiring<Double> SUM_PRODUCT =
      new BuiltIn<>(0.0, 1.0, Double::sum, Weights::floatProduct, false);
  private static final Semiring<Double> MIN_PLUS = tropical(Double.POSITIVE_INFINITY, Math::min);
  private static final Semiring<Double> MAX_PLUS = tropical(Double.NEGATIVE_INFINITY, Math::max);
  private static final Semiring<Boolean> BOOLEAN =
      new BuiltIn<>(false, true, Boolean::logicalOr, Boolean::logicalAnd, true);

  private Semirings() {}

  /** Exact integers under + and *. A result that does not fit a {@code long} is an error. */
  public static Semiring<Long> counting() {
    return COUNTING;
  }

  /** Floating numbers under + and *. */
  public static Semiring<Double> sumProduct() {
    return SUM_PRODUCT;
  }

  /** The least sum; positive infinity if there is none. */
  public static Semiring<Double> minPlus() {
    return MIN_PLUS;
  }

  /** The greatest sum; negative infinity if there is none. */
  public static Semiring<Double> maxPlus() {
    return MAX_PLUS;
  }

  /** Whether there is an answer. */
  public static Semiring<Boolean> bool() {
    return BOOLEAN;
  }

  private static Semiring<Double> tropical(double zero, BinaryOperator<Double> best) {
    return new BuiltIn<>(zero, 0.0, best, (x, y) -> x == zero || y == zero ? zero : x + y, true);
  }

  private record BuiltIn<T>(
      T zero, T one, BinaryOperator<T> sum, BinaryOperator<T> product, boolean isIdempotent)
      implements Semiring<T> {
    @Override
    public T plus(T left, T right) {
      return sum.apply(left, right);
    }

    @Override
    public T times(T left, T right) {
      return product.apply(left, right);
    }
  }
}
