// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.atMost;
import static dev.faqai.runtime.engine.TestPlans.conjunct;
import static dev.faqai.runtime.engine.TestPlans.crossProduct;
import static dev.faqai.runtime.engine.TestPlans.equal;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.literal;
import static dev.faqai.runtime.engine.TestPlans.operation;
import static dev.faqai.runtime.engine.TestPlans.randomFormula;
import static dev.faqai.runtime.engine.TestPlans.satisfying;
import static dev.faqai.runtime.engine.TestPlans.scope;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.ADD;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.engine.TestPlans.JoinRow;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.Formula;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ConjunctionTest {
  private static final Formula.Less BELOW = less(field(0, INTEGER), field(1, INTEGER));
  private static final List<Formula> ATOMS =
      List.of(
          BELOW,
          atMost(field(1, INTEGER), field(0, INTEGER)),
          less(field(1, TEXT), field(0, TEXT)),
          atMost(operation(ADD, DOUBLE, field(0, DOUBLE), literal(DOUBLE, 0.1)), field(1, DOUBLE)),
          equal(field(0, MIXED), field(1, DECIMAL)),
          new Formula.IsTrue(field(0, BOOLEAN)),
          new Formula.IsNull(field(1, INTEGER)),
          new Formula.IsTrue(literal(BOOLEAN, null)));

  private final Random random = new Random(1);
  private final Table[] tables = {Table.random(random, 14), Table.random(random, 14)};
  private final Binder binder = new Binder(scope(tables));

  @Test
  void branchesHoldEachQualifyingPairOnceAndKeepWithinTheirBounds() {
    for (int trial = 0; trial < 60; trial++) {
      Formula formula = randomFormula(random, ATOMS, 2);
      List<Conjunction> branches = split(binder, formula);
      assertPairs(branches, formula);
      assertThat(branches)
          .allSatisfy(
              branch ->
                  assertThat(pairs(branch))
                      .hasSizeLessThanOrEqualTo(branch.sizeBound().intValue()));
    }
  }

  @Test
  void theMeetOfTwoHasThePairsOfBoth() {
    for (int trial = 0; trial < 30; trial++) {
      Formula first = randomFormula(random, ATOMS, 1);
      Formula second = randomFormula(random, ATOMS, 0);
      assertPairs(
          Lists.cartesianProduct(split(binder, first), split(binder, second)).stream()
              .map(both -> both.get(0).meet(both.get(1)))
              .toList(),
          Formula.and(first, second));
    }
  }

  @Test
  void thereIsABranchForNullsOnlyIfThereAreNulls() {
    Table full = Table.of(INTEGER, 1, 2);
    Table holed = Table.of(INTEGER, 1, null);
    assertThat(split(new Binder(scope(full, full)), Formula.not(BELOW))).hasSize(1);
    assertThat(split(new Binder(scope(full, holed)), Formula.not(BELOW))).hasSize(2);
    assertThat(split(new Binder(scope(holed, holed)), Formula.not(BELOW))).hasSize(3);
  }

  @Test
  void aContradictionLeavesNoBranch() {
    assertThat(split(binder, Formula.and(BELOW, ATOMS.get(1)))).isEmpty();
  }

  @Test
  void anOpenEndIsOneInequalityAndNotTwoBranches() {
    Formula known = Formula.not(new Formula.IsNull(field(0, INTEGER)));
    Formula open = Formula.and(known, Formula.or(new Formula.IsNull(field(1, INTEGER)), BELOW));
    List<Conjunction> branches = split(binder, open);
    assertThat(branches)
        .singleElement()
        .satisfies(branch -> assertThat(branch.inequalities()).hasSize(1));
    assertPairs(branches, open);
  }

  @Test
  void aKeyBoundsTheSizeByItsCommonestValue() {
    Binder keyed = new Binder(scope(Table.of(INTEGER, 1, 2, 3), Table.of(INTEGER, 1, 1, 2, 3, 4)));
    assertThat(keyed.everything().sizeBound()).isEqualTo(3 * 5);
    assertThat(split(keyed, equal(field(0, INTEGER), field(1, INTEGER))).get(0).sizeBound())
        .isEqualTo(3 * 2);
  }

  private static List<Conjunction> split(Binder binder, Formula formula) {
    return binder.split(List.of(binder.everything()), List.of(conjunct(formula)));
  }

  private void assertPairs(List<Conjunction> branches, Formula formula) {
    assertThat(branches)
        .flatMap(this::pairs)
        .as("%s", formula)
        .containsExactlyInAnyOrderElementsOf(satisfying(formula, tables));
  }

  /** Reads a branch pair by pair. */
  private List<JoinRow> pairs(Conjunction branch) {
    List<Inequality> inequalities = branch.inequalities();
    return crossProduct(tables).stream()
        .filter(
            row ->
                branch.rows().of(0).get(row.positions().get(0))
                    && branch.rows().of(1).get(row.positions().get(1)))
        .filter(row -> inequalities.stream().allMatch(inequality -> inequality.test(row.binding())))
        .filter(row -> branch.predicates().equalities().stream().allMatch(row::satisfies))
        .filter(
            row -> branch.predicates().tests().stream().allMatch(test -> (Boolean) row.get(test)))
        .toList();
  }
}
