// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.REAL;
import static dev.faqai.runtime.engine.TestPlans.asScalar;
import static dev.faqai.runtime.engine.TestPlans.decimal;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.literal;
import static dev.faqai.runtime.engine.TestPlans.operation;
import static dev.faqai.runtime.engine.TestPlans.randomArithmetic;
import static dev.faqai.runtime.engine.TestPlans.satisfying;
import static dev.faqai.runtime.engine.TestPlans.scope;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.ADD;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.CAST;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.DIVIDE;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.MULTIPLY;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.TestPlans.JoinRow;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RangeAnalysisTest {
  @Test
  void theHostsResultLiesWithinTheBoundsAndNearThePolynomial() {
    Random random = new Random(1);
    for (ValueType type : List.of(BIGINT, DECIMAL, MIXED, REAL, DOUBLE)) {
      for (int trial = 0; trial < 40; trial++) {
        Table[] tables = {Table.random(random, 6), Table.random(random, 6)};
        Arithmetic arithmetic = randomArithmetic(random, type, 2, 3);
        Scalar asWritten = asScalar(arithmetic);
        RangeAnalysis analysis = RangeAnalysis.of(scope(tables), arithmetic);
        for (JoinRow row : satisfying(Formula.not(new Formula.IsNull(asWritten)), tables)) {
          BigDecimal result = decimal(row.get(asWritten));
          assertThat(result)
              .as("%s", arithmetic)
              .isBetween(analysis.least().toDecimal(), analysis.greatest().toDecimal());
          assertThat(result.subtract(row.get(analysis.polynomial())).abs())
              .as("%s", arithmetic)
              .isLessThanOrEqualTo(analysis.error().toDecimal());
          if (analysis.isExact()) {
            assertThat(result.remainder(analysis.unit().toDecimal())).as("%s", arithmetic).isZero();
          }
        }
      }
    }
  }

  @Test
  void theDataDecidesWhetherASumCanOverflow() {
    Arithmetic sum = operation(ADD, INTEGER, field(0, INTEGER), field(1, INTEGER));
    Table large = Table.of(INTEGER, -5, Integer.MAX_VALUE - 1);
    RangeAnalysis fits = RangeAnalysis.of(scope(large, Table.of(INTEGER, 1, null)), sum);
    assertThat(fits.least()).isEqualByComparingTo(ExactNumber.of(-4));
    assertThat(fits.greatest()).isEqualByComparingTo(ExactNumber.of(Integer.MAX_VALUE));
    assertThat(RangeAnalysis.of(scope(large, Table.of(INTEGER, 2)), sum)).isNull();
  }

  @Test
  void theDataDecidesWhetherAFloatingSumRounds() {
    Arithmetic sum = operation(ADD, DOUBLE, field(0, DOUBLE), field(1, DOUBLE));
    RangeAnalysis tenths =
        RangeAnalysis.of(scope(Table.of(DOUBLE, 0.1), Table.of(DOUBLE, 3d)), sum);
    assertThat(RangeAnalysis.of(scope(Table.of(DOUBLE, 0.25), Table.of(DOUBLE, 3d)), sum).isExact())
        .isTrue();
    assertThat(tenths.isExact()).isFalse();
    assertThat(tenths.canReplace(sum)).isTrue();
  }

  @Test
  void anIntegerDivisionIsExactOnlyIfItLeavesNoRemainder() {
    Arithmetic tenth = operation(DIVIDE, INTEGER, field(0, INTEGER), literal(INTEGER, 10));
    assertThat(RangeAnalysis.of(scope(Table.of(INTEGER, -20, 70)), tenth).canReplace(tenth))
        .isTrue();
    assertThat(RangeAnalysis.of(scope(Table.of(INTEGER, -20, 71)), tenth).canReplace(tenth))
        .isFalse();
  }

  @Test
  void theScaleIsThatOfBigDecimal() {
    Arithmetic product =
        operation(MULTIPLY, DECIMAL, field(0, DECIMAL), literal(DECIMAL, new BigDecimal("2.0")));
    assertThat(RangeAnalysis.of(scope(Table.of(DECIMAL, new BigDecimal("1.50"))), product).scale())
        .isEqualTo(3);
  }

  @Test
  void whatMayThrowOrIsNotFiniteHasNoAnalysis() {
    Scalar x = field(0, DOUBLE);
    Scope large = scope(Table.of(DECIMAL, new BigDecimal("1000.00")));
    assertThat(RangeAnalysis.of(scope(Table.of(DOUBLE, 1d, Double.NaN)), Arithmetic.of(x)))
        .isNull();
    assertThat(RangeAnalysis.of(scope(Table.of(DOUBLE, 1e200)), operation(MULTIPLY, DOUBLE, x, x)))
        .isNull();
    assertThat(
            RangeAnalysis.of(
                large, operation(DIVIDE, DECIMAL, field(0, DECIMAL), literal(INTEGER, 0))))
        .isNull();
    assertThat(
            RangeAnalysis.of(
                large,
                operation(CAST, new ValueType(ValueType.Kind.DECIMAL, 5, 2), field(0, DECIMAL))))
        .isNull();
  }
}
