// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.Exact;
import dev.faqai.runtime.semiring.Semiring;
import java.util.List;
import java.util.function.BinaryOperator;

/**
 * Sets of numbers, known by their least and greatest members, or by no member if they are empty.
 * The extremes of all products of two sets are among the products of their extremes, whatever the
 * signs, so this is a semiring.
 */
record Hulls(Exact neutral, BinaryOperator<Exact> operator) implements Semiring<List<Exact>> {
  static final Hulls OF_SUMS = new Hulls(Exact.ZERO, Exact::plusInCommonUnit);
  static final Hulls OF_PRODUCTS = new Hulls(Exact.ONE, Exact::times);

  static List<Exact> of(Exact value) {
    return List.of(value, value);
  }

  @Override
  public List<Exact> zero() {
    return List.of();
  }

  @Override
  public List<Exact> one() {
    return of(neutral);
  }

  @Override
  public List<Exact> plus(List<Exact> left, List<Exact> right) {
    if (left.isEmpty() || right.isEmpty()) {
      return left.isEmpty() ? right : left;
    }
    return List.of(left.get(0).min(right.get(0)), left.get(1).max(right.get(1)));
  }

  @Override
  public List<Exact> times(List<Exact> left, List<Exact> right) {
    List<Exact> hull = zero();
    for (Exact x : left) {
      for (Exact y : right) {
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
