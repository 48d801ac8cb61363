// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.support.Queries;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
  private static Names names(RelNode plan) {
    return new Names(plan.getCluster().getRexBuilder(), Queries.scans(plan));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.x - b.x - c.x",
        "a.x - (b.x - c.x)",
        "(a.x + b.x) * 2 < c.y",
        "-(a.x + b.x)",
        "a.x + b.x IS NULL",
        "ABS(a.x - b.x)",
        "a.s || 'it''s'",
        "CASE WHEN a.x < b.x THEN a.v ELSE b.v END",
        "CAST(a.x AS DOUBLE)",
        "a.ts + INTERVAL '2' HOUR",
        "DATE '2020-01-02'",
      })
  void anExpressionIsWrittenAsSql(String sql) {
    Project select = Queries.select(sql);
    assertThat(Queries.expression(names(select).of(select.getProjects().get(0))))
        .hasToString(select.getProjects().get(0).toString());
  }

  @Test
  void aTableThatIsReadTwiceIsNumbered() {
    assertThat(names(Queries.HOST.logical("SELECT * FROM a, b, a e")).inputs())
        .containsExactly("a#1", "b", "a#2");
  }
}
