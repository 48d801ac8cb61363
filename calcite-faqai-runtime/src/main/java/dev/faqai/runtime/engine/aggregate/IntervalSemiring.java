// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.semiring.Semiring;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * Sets of numbers, known by their least and greatest members, or by no member if they are empty.
 * The extremes of all products of two sets are among the products of their extremes, whatever the
 * signs, so this is a semiring.
 */
record IntervalSemiring(ExactNumber neutral, BinaryOperator<ExactNumber> operator)
    implements Semiring<List<ExactNumber>> {
  static final IntervalSemiring OF_SUMS =
      new IntervalSemiring(ExactNumber.ZERO, ExactNumber::plusInCommonUnit);
  static final IntervalSemiring OF_PRODUCTS =
      new IntervalSemiring(ExactNumber.ONE, ExactNumber::times);

  static List<ExactNumber> of(ExactNumber value) {
    return List.of(value, value);
  }

  @Override
  public List<ExactNumber> zero() {
    return List.of();
  }

  @Override
  public List<ExactNumber> one() {
    return of(neutral);
  }

  @Override
  public List<ExactNumber> plus(List<ExactNumber> left, List<ExactNumber> right) {
    if (left.isEmpty() || right.isEmpty()) {
      return left.isEmpty() ? right : left;
    }
    return List.of(left.get(0).min(right.get(0)), left.get(1).max(right.get(1)));
  }

  @Override
  public List<ExactNumber> times(List<ExactNumber> left, List<ExactNumber> right) {
    List<ExactNumber> hull = zero();
    for (ExactNumber x : left) {
      for (ExactNumber y : right) {
        hull = plus(hull, of(operator.apply(x, y)));
      }
    }
    return hull;
  }

  @Override
  public boolean isIdempotent() {
    return true;
  }
}
