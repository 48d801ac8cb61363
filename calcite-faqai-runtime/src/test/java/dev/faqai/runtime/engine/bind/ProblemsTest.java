// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.TINYINT;
import static dev.faqai.runtime.engine.TestPlans.asScalar;
import static dev.faqai.runtime.engine.TestPlans.conjunct;
import static dev.faqai.runtime.engine.TestPlans.equal;
import static dev.faqai.runtime.engine.TestPlans.failing;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.operation;
import static dev.faqai.runtime.engine.TestPlans.satisfying;
import static dev.faqai.runtime.engine.TestPlans.scalar;
import static dev.faqai.runtime.engine.TestPlans.scope;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.ADD;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import dev.faqai.runtime.engine.TestPlans.JoinRow;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Problems, and the {@link FreeVariables} that their answers are read through. */
class ProblemsTest {
  private static final Formula BELOW = less(field(0, BIGINT), field(1, BIGINT));
  private static final Formula KEY = equal(field(1, INTEGER), field(2, INTEGER));

  private final Random random = new Random(1);
  private final Table[] tables = {
    Table.random(random, 12), Table.random(random, 25), Table.random(random, 12)
  };
  private final Binder binder = new Binder(scope(tables));

  @Test
  void answersCountTheRowsOfEachCombinationOfFreeValues() {
    Scalar across = asScalar(operation(ADD, INTEGER, field(0, INTEGER), field(2, TINYINT)));
    Scalar parity = scalar(INTEGER, x -> (Integer) x[0] & 1, field(1, INTEGER));
    for (Formula condition :
        List.of(
            Formula.and(BELOW, KEY),
            Formula.and(KEY, equal(field(1, TINYINT), field(2, INTEGER))),
            Formula.and(BELOW, new Formula.Equal(field(0, TEXT), field(2, TEXT), true, null)))) {
      List<JoinRow> rows = satisfying(condition, tables);
      assertThat(rows).isNotEmpty();
      for (List<Scalar> keys :
          List.<List<Scalar>>of(
              List.of(),
              List.of(parity),
              List.of(across),
              List.of(field(1, INTEGER), field(1, MIXED), field(0, TEXT)))) {
        Map<List<Object>, Long> expected =
            rows.stream()
                .collect(Collectors.groupingBy(row -> row.get(keys), Collectors.counting()));
        FreeVariables free = new FreeVariables(binder.scope(), 0, keys);
        Conjunction branch = branch(conjunct(condition));
        assertThat(weights(branch, free, true, row -> row.get(keys))).isEqualTo(expected);
        assertThat(weights(branch, free.preferringRows(), true, row -> row.get(keys)))
            .isEqualTo(expected);
        assertThat(weights(branch, free, false, row -> row.get(keys)).keySet())
            .isEqualTo(expected.keySet());
      }
    }
  }

  @Test
  void anInputThatIsFreeByRowHasAnAnswerForEachRowThatJoins() {
    Formula condition = Formula.and(BELOW, KEY);
    Function<JoinRow, Integer> position = row -> row.positions().get(1);
    assertThat(
            weights(
                branch(conjunct(condition)),
                new FreeVariables(binder.scope(), 0b010, List.of()),
                true,
                position))
        .isEqualTo(
            satisfying(condition, tables).stream()
                .collect(Collectors.groupingBy(position, Collectors.counting())));
  }

  @Test
  void aTestThatCanFailSeesOnlyWholeRowsOfTheJoin() {
    Scalar guarded = failing(scalar(BOOLEAN, x -> 1 / ((Integer) x[0] - 1) < 1, field(1, INTEGER)));
    Formula noOnes =
        Formula.and(
            KEY, new Formula.IsTrue(scalar(BOOLEAN, x -> !x[0].equals(1), field(2, INTEGER))));
    assertThat(binder.scope().isDefined(guarded)).isFalse();
    assertThat(
            weights(
                branch(conjunct(noOnes)).andTest(guarded),
                new FreeVariables(binder.scope(), 0, List.of()),
                true,
                row -> "all"))
        .isEqualTo(
            Map.of(
                "all",
                (long)
                    satisfying(Formula.and(noOnes, new Formula.IsTrue(guarded)), tables).size()));
  }

  @Test
  void aKeyThatTheFreeVariablesDetermineIsFreeToo() {
    assertThat(Stream.of(field(1, INTEGER), field(1, TEXT)))
        .map(
            key ->
                Problems.of(
                    branch(conjunct(KEY)),
                    new FreeVariables(binder.scope(), 0, List.of(key)),
                    input -> WeightSource.ones(Layout.EXISTENCE)))
        .map(problem -> Long.bitCount(problem.free()))
        .containsExactly(2, 1);
  }

  @Test
  void rowsArePreferredOnlyAmongSeveralFreeInputsAndWhereValuesHardlyRepeat() {
    Scope scope = scope(Table.of(INTEGER, 1, 2, 3, 4, 5, 6), Table.of(INTEGER, 1, 1, 1, 2, 2, 2));
    assertThat(
            new FreeVariables(scope, 0, List.of(field(0, INTEGER), field(1, INTEGER)))
                .preferringRows()
                .byRow())
        .isEqualTo(0b01);
    assertThat(new FreeVariables(scope, 0, List.of(field(0, INTEGER))).preferringRows().byRow())
        .isZero();
  }

  private Conjunction branch(Conjunct condition) {
    return Iterables.getOnlyElement(binder.split(List.of(binder.everything()), List.of(condition)));
  }

  private <K> Map<K, Long> weights(
      Conjunction branch, FreeVariables free, boolean counted, Function<JoinRow, K> key) {
    Map<K, Long> weights = new HashMap<>();
    Problems.evaluate(branch, free, counted)
        .forEachRemaining(
            batch -> {
              Answers answers = free.answers(binder.scope().execution(), batch);
              for (int i = 0; i < answers.size(); i++) {
                weights.merge(
                    key.apply(new JoinRow(List.of(tables), Ints.asList(answers.binding(i)))),
                    answers.weights().get(i, 0),
                    Long::sum);
              }
            });
    return weights;
  }
}
