// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.support.Queries;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldsTest {
  private static final Fields FIELDS = new Fields(Queries.scans(Queries.select("a.x")));

  @Test
  void anExpressionReadsFieldsOfInputsInAscendingOrder() {
    RexNode sum = Queries.expression("c.k + a.y + c.k");
    assertThat(FIELDS.readBy(sum)).containsExactly(new Scalar.Field(0, 3), new Scalar.Field(2, 1));
    assertThat(FIELDS.inputsOf(sum)).isEqualTo(0b101);
    assertThat(FIELDS.local(Queries.expression("c.k + c.y"))).hasToString("+($1, $3)");
  }

  @Test
  void aGroupIsOneInputWithTheFieldsOfItsMembers() {
    assertThat(
            FIELDS.grouped(List.of(0b010L, 0b101L)).readBy(Queries.expression("a.k + b.k + c.k")))
        .containsExactly(new Scalar.Field(1, 1), new Scalar.Field(0, 1), new Scalar.Field(1, 11));
  }

  @ParameterizedTest
  @CsvSource({
    "a.x < b.x, true",
    "b.x IS NOT NULL, true",
    "b.x IS NULL, false",
    "a.x < c.x, false",
    "a.x < b.x OR a.k = 1, false"
  })
  void aConjunctRejectsNullsIfItCannotHoldOnThem(String sql, boolean rejects) {
    assertThat(FIELDS.rejectsNulls(List.of(Queries.expression(sql)), 0b010)).isEqualTo(rejects);
  }
}
