// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.asScalar;
import static dev.faqai.runtime.engine.TestPlans.crossProduct;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.literal;
import static dev.faqai.runtime.engine.TestPlans.operation;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.ADD;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.CAST;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.DIVIDE;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.MULTIPLY;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.NEGATE;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.SUBTRACT;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.TestPlans.Table;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PolynomialTest {
  private static final Scalar X = field(0, DECIMAL);
  private static final Scalar Y = field(1, DECIMAL);

  @Test
  void multiplyingOutKeepsTheValue() {
    // (x - 1.5) * -(x + y) * y / 0.8
    Arithmetic arithmetic =
        operation(
            DIVIDE,
            DECIMAL,
            operation(
                MULTIPLY,
                DECIMAL,
                operation(
                    MULTIPLY,
                    DECIMAL,
                    operation(SUBTRACT, DECIMAL, X, number("1.5")),
                    operation(NEGATE, DECIMAL, operation(ADD, DECIMAL, X, Y))),
                Y),
            number("0.8"));
    Random random = new Random(1);
    Polynomial polynomial = expand(arithmetic);
    Scalar asWritten = asScalar(arithmetic);
    assertThat(crossProduct(Table.random(random, 15), Table.random(random, 15)))
        .filteredOn(row -> row.get(asWritten) != null)
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(row.get(polynomial))
                    .isEqualByComparingTo((BigDecimal) row.get(asWritten)));
  }

  @Test
  void productsCommuteAndThoseThatCancelAreDropped() {
    Polynomial x = Polynomial.of(X);
    Polynomial y = Polynomial.of(Y);
    assertThat(x.plus(y).times(x.plus(y.negate())).coefficients())
        .isEqualTo(Map.of(List.of(X, X), ExactNumber.of(1), List.of(Y, Y), ExactNumber.of(-1)));
    assertThat(x.plus(x.negate())).isEqualTo(Polynomial.of(ExactNumber.ZERO));
  }

  @Test
  void theConstantIsNoProductAndKeepsItLinear() {
    Polynomial line = expand(operation(ADD, DECIMAL, X, number("3")));
    Polynomial square = line.times(line);
    assertThat(line.isLinear()).isTrue();
    assertThat(square.isLinear()).isFalse();
    assertThat(square.products()).containsExactlyInAnyOrder(List.of(X), List.of(X, X));
    assertThat(square.constant()).isEqualByComparingTo(ExactNumber.of(9));
    assertThat(square.coefficient(List.of(Y))).isEqualByComparingTo(ExactNumber.ZERO);
    assertThat(square.select(product -> product.size() == 1).coefficients())
        .isEqualTo(Map.of(List.of(X), ExactNumber.of(6)));
  }

  @Test
  void stepsThatTruncateOrHaveNoKnownDivisorGiveNone() {
    assertThat(expand(operation(CAST, MIXED, X))).isEqualTo(Polynomial.of(X));
    assertThat(expand(operation(CAST, INTEGER, X))).isNull();
    assertThat(expand(operation(DIVIDE, INTEGER, field(0, INTEGER), literal(INTEGER, 2)))).isNull();
    assertThat(expand(operation(DIVIDE, DECIMAL, X, Y))).isNull();
    assertThat(expand(operation(ADD, DECIMAL, Y, operation(DIVIDE, DECIMAL, X, number("0")))))
        .isNull();
  }

  private static Scalar number(String digits) {
    return literal(DECIMAL, new BigDecimal(digits));
  }

  private static Polynomial expand(Arithmetic arithmetic) {
    return Polynomial.of(
        arithmetic,
        leaf ->
            leaf.shortcut() instanceof Scalar.Literal literal
                ? Polynomial.of(ExactNumber.ofValue(literal.value()))
                : Polynomial.of(leaf));
  }
}
