// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.HOST;
import static dev.faqai.runtime.engine.TestPlans.TYPES;
import static dev.faqai.runtime.engine.TestPlans.asScalar;
import static dev.faqai.runtime.engine.TestPlans.costly;
import static dev.faqai.runtime.engine.TestPlans.crossProduct;
import static dev.faqai.runtime.engine.TestPlans.execution;
import static dev.faqai.runtime.engine.TestPlans.failing;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.literal;
import static dev.faqai.runtime.engine.TestPlans.operation;
import static dev.faqai.runtime.engine.TestPlans.scalar;
import static dev.faqai.runtime.engine.TestPlans.scope;
import static dev.faqai.runtime.engine.TestPlans.valuesOf;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.DIVIDE;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.runtime.engine.TestPlans;
import dev.faqai.runtime.engine.TestPlans.JoinRow;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** A scope, and the {@link Terms} of its chunks. */
class ScopeTest {
  private static final Scalar X = field(0, INTEGER);
  private static final Table TABLE = Table.of(INTEGER, 4, 0, null, -6);

  private final List<Object> evaluated = new ArrayList<>();
  private final Scalar quotient =
      failing(
          scalar(
              INTEGER,
              x -> {
                evaluated.add(x[0]);
                return 12 / (Integer) x[0];
              },
              X));

  @Test
  void aTermIsEvaluatedOnceAndIsNullWhereItFails() {
    try (Terms terms = new Terms(execution(), HOST, TABLE.chunk())) {
      assertThat(evaluated).isEmpty();
      assertThat(valuesOf(terms.column(quotient))).containsExactly(3, null, null, -2);
      assertThat(terms.failures(quotient).stream()).containsExactly(1);
      assertThat(terms.numbers(quotient).magnitude()).isEqualTo(3);
      assertThat(evaluated).containsExactly(4, 0, -6);
    }
  }

  @Test
  void fieldsAndOffsetsThatFitNeedNoHost() {
    Chunk chunk = TABLE.chunk();
    try (Terms terms = new Terms(execution(), scalar -> null, chunk)) {
      assertThat(terms.column(X)).isSameAs(chunk.columns().get(TYPES.indexOf(INTEGER)));
      assertThat(valuesOf(terms.column(TestPlans.offset(BIGINT, X, 10))))
          .containsExactly(14L, 10L, null, 4L);
    }
  }

  @Test
  void anOffsetFailsOnTheRowsThatOverflow() {
    try (Terms terms = new Terms(execution(), HOST, TABLE.chunk())) {
      assertThat(terms.failures(TestPlans.offset(INTEGER, X, Integer.MAX_VALUE)).stream())
          .containsExactly(0);
    }
  }

  @Test
  void closingTermsReturnsTheirMemory() {
    Execution execution = execution();
    Memory memory = execution.memory();
    try (Terms terms = new Terms(execution, HOST, TABLE.chunk())) {
      terms.column(quotient);
      assertThat(memory.available()).isLessThan(memory.limit());
    }
    assertThat(memory.available()).isEqualTo(memory.limit());
  }

  @Test
  void aCostlyTermIsEvaluatedOnlyOnTheRowsOfANarrowedScope() {
    Scope wide = scope(TABLE);
    Scope narrow = wide.narrowedTo(0, BitSet.valueOf(new long[] {0b1000}));
    assertThat(valuesOf(narrow.column(costly(quotient)))).containsExactly(null, null, null, -2);
    assertThat(evaluated).containsExactly(-6);
    assertThat(narrow.isOutstanding(costly(quotient))).isFalse();
    assertThat(wide.isOutstanding(costly(quotient))).isTrue();
  }

  @Test
  void aTermIsDefinedUnlessItFailsOnARowInScope() {
    Scope scope = scope(TABLE);
    assertThat(scope.isDefined(quotient)).isFalse();
    assertThat(scope.narrowedTo(0, BitSet.valueOf(new long[] {0b1101})).isDefined(quotient))
        .isTrue();
    assertThat(scope.isDefined(literal(INTEGER, null))).isTrue();
    assertThat(
            scope.isDefined(
                asScalar(operation(DIVIDE, INTEGER, literal(INTEGER, 1), literal(INTEGER, 0)))))
        .isFalse();
  }

  @Test
  void anEvaluatorThrowsOnlyOnTheRowThatFails() {
    Function<int[], Object> evaluator = scope(TABLE).evaluator(quotient);
    assertThat(evaluator.apply(new int[] {0})).isEqualTo(3);
    assertThatThrownBy(() -> evaluator.apply(new int[] {1}))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aTestReadsARowOfEachInputAndFailsOnNull() {
    Formula.Less less = less(X, field(1, INTEGER));
    Predicate<int[]> test = scope(TABLE, TABLE).test(less.asWritten());
    assertThat(crossProduct(TABLE, TABLE))
        .filteredOn(row -> test.test(row.binding()))
        .map(JoinRow::positions)
        .containsExactly(List.of(1, 0), List.of(3, 0), List.of(3, 1));
  }

  @Test
  void irregularRowsAreSetApartInDisjointScopes() {
    Scalar real = field(1, DOUBLE);
    Scope scope = scope(TABLE, Table.of(DOUBLE, 1d, Double.NaN, Double.POSITIVE_INFINITY));
    assertThat(scope.isolateIrregularRows(List.of(quotient, real), List.of(real)))
        .map(part -> part.rows().of(0) + " x " + part.rows().of(1))
        .containsExactlyInAnyOrder("{1} x {0, 1, 2}", "{0, 2, 3} x {1, 2}", "{0, 2, 3} x {0}");
    // An infinity that is only compared is in order.
    assertThat(scope.isolateIrregularRows(List.of(real), List.of()))
        .map(Scope::rows)
        .containsExactly(scope.rows());
  }
}
