// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.REAL;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.TYPES;
import static dev.faqai.runtime.engine.TestPlans.atMost;
import static dev.faqai.runtime.engine.TestPlans.conjunct;
import static dev.faqai.runtime.engine.TestPlans.crossProduct;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.literal;
import static dev.faqai.runtime.engine.TestPlans.operation;
import static dev.faqai.runtime.engine.TestPlans.randomArithmetic;
import static dev.faqai.runtime.engine.TestPlans.satisfying;
import static dev.faqai.runtime.engine.TestPlans.scalar;
import static dev.faqai.runtime.engine.TestPlans.scope;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.ADD;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.DIVIDE;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.MULTIPLY;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.SUBTRACT;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.JoinPredicates;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Comparisons in each of their forms, against the comparison as written on every pair. */
class BinderTest {
  private final Random random = new Random(1);

  @Test
  void twoTermsBecomeAnExactOrder() {
    Table[] tables = tables(2, 15);
    for (ValueType type : TYPES) {
      assertThat(bind(less(field(0, type), field(1, type)), tables).slack()).isZero();
      assertThat(bind(atMost(field(1, type), field(0, type)), tables).slack()).isZero();
    }
    assertThat(bind(less(field(0, INTEGER), field(1, DECIMAL)), tables).slack()).isZero();
  }

  @Test
  void theZerosAreEqualAndNaNSatisfiesNothing() {
    Table odd =
        Table.of(
            DOUBLE, -0d, 0d, Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, null);
    bind(less(field(0, DOUBLE), field(1, DOUBLE)), odd, odd);
    bind(atMost(field(0, DOUBLE), field(1, DOUBLE)), odd, odd);
  }

  @Test
  void exactArithmeticBecomesASumWithoutACommonFactor() {
    Scalar six = literal(INTEGER, 6);
    Arithmetic left =
        operation(
            MULTIPLY, INTEGER, six, operation(ADD, INTEGER, field(0, INTEGER), field(1, INTEGER)));
    Arithmetic right =
        operation(
            SUBTRACT,
            INTEGER,
            operation(MULTIPLY, INTEGER, six, field(2, INTEGER)),
            literal(INTEGER, 7));
    Inequality sum = bind(less(left, right), tables(3, 8));
    assertThat(sum.slack()).isZero();
    assertThat(sum.terms())
        .map(Inequality.Term::coefficient)
        .containsExactlyInAnyOrder(1L, 1L, -1L);
  }

  @Test
  void roundingBetweenTwoInputsBecomesExactCutoffs() {
    Table[] tables = tables(2, 25);
    Arithmetic shifted = operation(ADD, DOUBLE, field(0, DOUBLE), literal(DOUBLE, 0.1));
    Arithmetic ofTwoTerms = operation(SUBTRACT, DOUBLE, field(0, DOUBLE), field(0, REAL));
    Arithmetic truncated =
        operation(
            DIVIDE,
            INTEGER,
            operation(SUBTRACT, INTEGER, field(0, INTEGER), field(1, INTEGER)),
            literal(INTEGER, -3));
    assertThat(bind(atMost(shifted, field(1, DOUBLE)), tables).slack()).isZero();
    assertThat(bind(less(field(1, DOUBLE), ofTwoTerms), tables).slack()).isZero();
    assertThat(bind(less(truncated, literal(INTEGER, 1)), tables).slack()).isZero();
  }

  @Test
  void cutoffsEvaluateTheComparisonOnceForEachValueAndNotForEachPair() {
    Formula.Less less =
        less(operation(ADD, DOUBLE, field(0, DOUBLE), literal(DOUBLE, 0.1)), field(1, DOUBLE));
    AtomicInteger calls = new AtomicInteger();
    Scalar counted =
        scalar(
            BOOLEAN, holds -> calls.incrementAndGet() > 0 && (Boolean) holds[0], less.asWritten());
    Table table = Table.of(DOUBLE, random.doubles(200).boxed().toArray());
    new Binder(scope(table, table))
        .comparison(new Formula.Less(less.left(), less.right(), true, counted));
    assertThat(calls.get()).isBetween(1, 2 * 200);
  }

  @Test
  void roundingOverThreeInputsSettlesTheCloseCasesAsWritten() {
    Arithmetic sum = operation(ADD, DOUBLE, field(0, DOUBLE), field(1, DOUBLE));
    assertThat(bind(atMost(sum, field(2, DOUBLE)), tables(3, 12)).slack()).isPositive();
  }

  @Test
  void anyLinearComparisonLetsTheSameRowsThrough() {
    for (ValueType type : List.of(BIGINT, DECIMAL, MIXED, REAL, DOUBLE)) {
      for (int bound = 0; bound < 30; ) {
        int inputs = 2 + bound % 2;
        Arithmetic left = randomArithmetic(random, type, inputs, 2);
        Arithmetic right = randomArithmetic(random, type, inputs, 2);
        if (Math.max(left.degree(), right.degree()) == 1
            && Long.bitCount(left.inputs() | right.inputs()) == inputs) {
          bind(
              random.nextBoolean() ? less(left, right) : atMost(left, right),
              tables(inputs, inputs == 2 ? 9 : 5));
          bound++;
        }
      }
    }
  }

  @Test
  void aComparisonThatMayOverflowIsLeftAsATest() {
    Conjunct condition =
        conjunct(
            less(
                operation(ADD, INTEGER, field(0, INTEGER), field(1, INTEGER)),
                literal(INTEGER, 0)));
    Binder binder = new Binder(scope(Table.of(INTEGER, Integer.MAX_VALUE), Table.of(INTEGER, 1)));
    assertThat(binder.canBind(condition.atoms())).isFalse();
    assertThat(binder.split(List.of(binder.everything()), List.of(condition)))
        .map(Conjunction::predicates)
        .containsExactly(JoinPredicates.NONE.withTest(condition.asWritten()));
  }

  @Test
  void twoColumnsHaveTheSameKeysInEitherOrder() {
    Binder binder = new Binder(scope(tables(2, 10)));
    Inequality below = binder.comparison(less(field(0, TEXT), field(1, TEXT))).inequality();
    Inequality above = binder.comparison(less(field(1, TEXT), field(0, TEXT))).inequality();
    assertThat(above.termsOver(0b01).get(0).values())
        .isSameAs(below.termsOver(0b01).get(0).values());
  }

  private Table[] tables(int count, int size) {
    return Stream.generate(() -> Table.random(random, size)).limit(count).toArray(Table[]::new);
  }

  /** Asserts that the bound form holds for exactly the rows for which the host says so. */
  private static Inequality bind(Formula.Less less, Table... tables) {
    Comparison comparison = new Binder(scope(tables)).comparison(less);
    assertThat(crossProduct(tables))
        .filteredOn(
            row ->
                IntStream.range(0, tables.length)
                        .allMatch(
                            input -> comparison.valid().of(input).get(row.positions().get(input)))
                    && comparison.inequality().test(row.binding()))
        .as("%s", less)
        .isEqualTo(satisfying(less, tables));
    return comparison.inequality();
  }
}
