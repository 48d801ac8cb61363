// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.operation;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.ADD;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FormulaTest {
  private static final Formula.Atom P = new Formula.IsTrue(field(0, BOOLEAN));
  private static final Formula.Atom Q = new Formula.IsNull(field(0, INTEGER));
  private static final Formula.Less R = less(field(0, INTEGER), field(1, INTEGER));

  @Test
  void nestedConnectivesFlattenAndLoseTheirRepeats() {
    assertThat(Formula.and(P, Formula.and(Q, P), R)).isEqualTo(new Formula.And(List.of(P, Q, R)));
    assertThat(Formula.or(P, Formula.or(Q, P), R)).isEqualTo(new Formula.Or(List.of(P, Q, R)));
    assertThat(Formula.not(Formula.not(P))).isEqualTo(P);
  }

  @Test
  void constantsFold() {
    assertThat(List.of(Formula.and(P, Formula.TRUE), Formula.or(P, Formula.FALSE))).containsOnly(P);
    assertThat(List.of(Formula.and(P, Formula.FALSE), Formula.or(), Formula.not(Formula.TRUE)))
        .containsOnly(Formula.FALSE);
    assertThat(List.of(Formula.or(P, Formula.TRUE), Formula.and(), Formula.not(Formula.FALSE)))
        .containsOnly(Formula.TRUE);
  }

  @Test
  void atomsComeOnceForEachOccurrence() {
    assertThat(Formula.and(P, Formula.or(Formula.not(P), R)).atoms()).containsExactly(P, P, R);
  }

  @Test
  void aComparisonIsDirectOnlyWithoutArithmetic() {
    Formula.Less shifted =
        less(operation(ADD, INTEGER, field(0, INTEGER), field(2, INTEGER)), field(1, INTEGER));
    assertThat(R.isDirect()).isTrue();
    assertThat(shifted.isDirect()).isFalse();
    assertThat(shifted.leaves()).map(Scalar::input).containsExactly(0, 2, 1);
  }
}
