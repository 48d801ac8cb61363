// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.atMost;
import static dev.faqai.runtime.engine.TestPlans.equal;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class JoinPredicatesTest {
  /** Four values are enough for every order of four terms. */
  private static final List<List<Integer>> VALUES =
      Lists.cartesianProduct(Collections.nCopies(4, List.of(0, 1, 2, 3)));

  @Test
  void orderingsAreContradictoryExactlyIfNoValuesSatisfyThem() {
    assertThat(randomPredicates())
        .anyMatch(JoinPredicates::isContradictory)
        .allSatisfy(
            predicates ->
                assertThat(predicates.isContradictory())
                    .isEqualTo(
                        solutions(predicates.equalities(), predicates.orderings()).isEmpty()));
  }

  @Test
  void essentialOrderingsSayTheSameAndNoneCanBeSpared() {
    for (JoinPredicates predicates : randomPredicates()) {
      List<List<Integer>> solutions = solutions(predicates.equalities(), predicates.orderings());
      List<JoinPredicates.Ordering> essential = predicates.essentialOrderings();
      assertThat(solutions(predicates.equalities(), essential)).isEqualTo(solutions);
      for (int i = 0; i < essential.size() && !solutions.isEmpty(); i++) {
        List<JoinPredicates.Ordering> fewer = new ArrayList<>(essential);
        fewer.remove(i);
        assertThat(solutions(predicates.equalities(), fewer)).hasSizeGreaterThan(solutions.size());
      }
    }
  }

  @Test
  void orderDoesNotPassThroughAFloatingEquality() {
    JoinPredicates predicates =
        JoinPredicates.NONE
            .with(equal(field(0, DOUBLE), field(1, DOUBLE)))
            .with(new JoinPredicates.Ordering(less(field(0, DOUBLE), field(1, DOUBLE)), true));
    assertThat(predicates.isContradictory()).isFalse();
  }

  @Test
  void keyClassesAreTheConnectedTerms() {
    JoinPredicates predicates =
        JoinPredicates.NONE
            .with(equal(term(0), term(1)))
            .with(equal(term(2), term(3)))
            .with(equal(term(4), term(5)))
            .with(equal(term(5), term(1)));
    assertThat(predicates.keyClasses())
        .map(Set::copyOf)
        .containsExactlyInAnyOrder(
            Set.of(term(0), term(1), term(4), term(5)), Set.of(term(2), term(3)));
  }

  @Test
  void aPredicateThatComesTwiceIsKeptOnce() {
    assertThat(randomPredicates())
        .map(predicates -> predicates.withTest(field(0, BOOLEAN)))
        .allSatisfy(predicates -> assertThat(predicates.with(predicates)).isEqualTo(predicates));
  }

  private static Scalar term(int input) {
    return field(input, INTEGER);
  }

  private static List<JoinPredicates> randomPredicates() {
    Random random = new Random(1);
    List<JoinPredicates> all = new ArrayList<>();
    while (all.size() < 100) {
      JoinPredicates predicates = JoinPredicates.NONE;
      for (int count = 2 + random.nextInt(5); count > 0; count--) {
        int input = random.nextInt(4);
        Scalar left = term(input);
        Scalar right = term((input + 1 + random.nextInt(3)) % 4);
        predicates =
            random.nextInt(5) == 0
                ? predicates.with(equal(left, right))
                : predicates.with(
                    new JoinPredicates.Ordering(
                        random.nextBoolean() ? less(left, right) : atMost(left, right),
                        random.nextBoolean()));
      }
      all.add(predicates);
    }
    return all;
  }

  private static List<List<Integer>> solutions(
      List<Formula.Equal> equalities, List<JoinPredicates.Ordering> orderings) {
    return VALUES.stream()
        .filter(
            values ->
                equalities.stream()
                    .allMatch(equal -> difference(values, equal.left(), equal.right()) == 0))
        .filter(
            values ->
                orderings.stream()
                    .allMatch(
                        ordering -> {
                          Formula.Less less = ordering.less();
                          int difference =
                              difference(values, less.left().leaf(), less.right().leaf());
                          return ordering.holds()
                              == (less.strict() ? difference < 0 : difference <= 0);
                        }))
        .toList();
  }

  private static int difference(List<Integer> values, Scalar left, Scalar right) {
    return values.get(left.input()) - values.get(right.input());
  }
}
