// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.conjunct;
import static dev.faqai.runtime.engine.TestPlans.crossProduct;
import static dev.faqai.runtime.engine.TestPlans.equal;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.randomFormula;
import static dev.faqai.runtime.engine.TestPlans.satisfying;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.TestPlans.JoinRow;
import dev.faqai.runtime.engine.TestPlans.Table;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BranchTest {
  private static final Table TRUTHS = Table.of(BOOLEAN, true, false, null);
  private static final List<JoinRow> ROWS = crossProduct(TRUTHS, TRUTHS, TRUTHS, TRUTHS);
  private static final List<Listed> ALL = List.of(new Listed(ROWS, List.of()));

  @Test
  void branchesHoldEachQualifyingRowExactlyOnce() {
    Random random = new Random(1);
    List<Formula> atoms =
        List.of(isTrue(0), isTrue(1), isTrue(2), isTrue(3), new Formula.IsNull(field(0, BOOLEAN)));
    for (int trial = 0; trial < 100; trial++) {
      Formula formula = randomFormula(random, atoms, 2);
      boolean holds = random.nextBoolean();
      assertThat(Branch.split(ALL, formula, holds))
          .flatMap(Listed::rows)
          .containsExactlyInAnyOrderElementsOf(
              ROWS.stream().filter(row -> row.satisfies(formula) == holds).toList());
    }
  }

  @Test
  void anEqualityFailsThroughItsNegation() {
    Formula.Equal equal = equal(field(0, BOOLEAN), field(1, BOOLEAN));
    List<Listed> branches = Branch.split(ALL, equal, false);
    // Either side is NULL, or either is less.
    assertThat(branches)
        .hasSize(4)
        .flatMap(Listed::rows)
        .containsExactlyInAnyOrderElementsOf(
            ROWS.stream().filter(row -> !row.satisfies(equal)).toList());
  }

  @Test
  void theConditionThatWouldExceedTheLimitBecomesATest() {
    List<Conjunct> doublings =
        IntStream.range(0, 7).mapToObj(i -> conjunct(Formula.or(isTrue(0), isTrue(1)))).toList();
    assertThat(Branch.split(ALL, doublings, conjunct -> true))
        .hasSize(Branch.LIMIT)
        .allSatisfy(
            branch -> assertThat(branch.tests).containsExactly(doublings.get(6).asWritten()));
    assertThat(
            Branch.split(ALL, new Formula.And(Lists.transform(doublings, Conjunct::formula)), true))
        .isNull();
  }

  @Test
  void unusableConditionsAreTestedInTheOrderGiven() {
    Conjunct refused = conjunct(Formula.or(isTrue(0), isTrue(1)));
    Conjunct usable = conjunct(isTrue(2));
    Conjunct opaque = new Conjunct(field(3, BOOLEAN), null);
    assertThat(Branch.split(ALL, List.of(refused, usable, opaque), usable::equals))
        .containsExactly(
            new Listed(
                satisfying(isTrue(2), TRUTHS, TRUTHS, TRUTHS, TRUTHS),
                List.of(refused.asWritten(), opaque.asWritten())));
  }

  private static Formula isTrue(int input) {
    return new Formula.IsTrue(field(input, BOOLEAN));
  }

  /** A branch that lists its rows, and is kept even if it has none. */
  private record Listed(List<JoinRow> rows, List<Scalar> tests) implements Branch<Listed> {
    @Override
    public List<Listed> and(Formula.Atom atom, boolean holds) {
      return List.of(
          new Listed(rows.stream().filter(row -> row.satisfies(atom) == holds).toList(), tests));
    }

    @Override
    public Listed andTest(Scalar test) {
      return new Listed(rows, Stream.concat(tests.stream(), Stream.of(test)).toList());
    }
  }
}
