// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.support.Queries;
import java.util.Objects;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FallibleExpressionsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x * b.x - 1",
        "a.x / 2",
        "a.x < b.x OR b.s IS NULL",
        "CAST(a.x AS BIGINT)",
        "UPPER(a.s) LIKE 'A%'"
      })
  void whatCannotFailHasAValueOnEveryRow(String sql) {
    Project select = Queries.select(sql);
    RexNode expression = select.getProjects().get(0);
    assertThat(FallibleExpressions.arePossible(expression)).isFalse();
    assertThat(Queries.product().stream().map(Queries.stock(select, expression)))
        .anyMatch(Objects::nonNull);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x / b.x",
        "a.x / -1",
        "MOD(a.x, b.x)",
        "CAST(a.s AS INTEGER) + 1",
        "CAST(a.n AS SMALLINT)",
        "a.s LIKE b.s",
        "LN(a.f)"
      })
  void whatIsNotKnownToBeTotalMayFail(String sql) {
    assertThat(FallibleExpressions.arePossible(Queries.expression(sql))).isTrue();
  }
}
