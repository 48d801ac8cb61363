// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.FaqAiPrograms;
import dev.faqai.FaqAiTypeSystem;
import dev.faqai.config.FaqAiMode;
import dev.faqai.support.CalciteRelease;
import dev.faqai.support.Host;
import dev.faqai.support.Rows;
import dev.faqai.support.Tables;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.tools.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The SQL of chosen queries, and the reason for each kind that is not lowered. */
class PortableSqlTest {
  private static final Tables TABLES = new Tables(1, 30);
  private static final Host HOST = new Host(TABLES.schema(), FaqAiTypeSystem.INSTANCE);

  private static PortableSql forDuckDb(String sql) {
    return PortableSql.of(HOST.logical(sql), null, CalciteRelease.DUCKDB);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT b.k, COUNT(*) FROM a JOIN b ON a.x < b.x GROUP BY b.k HAVING COUNT(*) > 5",
        "SELECT a.s, b.k, SUM(b.v) FROM a JOIN b ON a.k = b.k AND a.x < b.x GROUP BY a.s, b.k",
        "SELECT a.k, a.s, COUNT(*) FROM a JOIN b ON a.x < b.x GROUP BY ROLLUP (a.k, a.s)",
        "SELECT DISTINCT a.k FROM a JOIN b ON a.x > b.y + 5",
        "SELECT COUNT(*) FROM a p JOIN a q ON p.x < q.x",
        "SELECT MAX(b.v), SUM(b.f) FROM a JOIN b ON a.x BETWEEN b.x AND b.y",
        "SELECT id FROM a WHERE x > ANY (SELECT y FROM b WHERE b.k = a.k)",
        "SELECT id FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.y < a.x)"
            + " AND NOT EXISTS (SELECT 1 FROM c WHERE c.k = a.k AND c.x > a.y)",
        "SELECT (SELECT COUNT(*) FROM b WHERE b.x < a.x), (SELECT MAX(v) FROM c WHERE c.y > a.x)"
            + " FROM a",
        "SELECT a.id, t.m FROM a, LATERAL (SELECT COUNT(*) AS m FROM b WHERE b.x < a.x) t",
        "SELECT c.s, COUNT(*) FROM a LEFT JOIN c ON c.id = a.v JOIN b ON a.x < b.x GROUP BY c.s"
      })
  void givesDuckDbsRows(String sql) throws SQLException {
    if (sql.contains("LATERAL")) {
      CalciteRelease.assumeAtLeast("1.41", "a Planner that keeps all rows of a LATERAL aggregate");
    }
    PortableSql lowered = forDuckDb(sql);
    assertThat(lowered.sql()).as(lowered.reason()).contains(" OVER ");
    try (Connection duckDb = TABLES.duckDb()) {
      assertThat(Rows.of(duckDb, lowered.sql())).isNotEmpty().isEqualTo(Rows.of(duckDb, sql));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.id, COUNT(*), SUM(a.f) FROM a JOIN b ON a.f < b.f GROUP BY a.id",
        "SELECT a.id, COUNT(b.id), MAX(b.f) FROM a LEFT JOIN b ON a.f >= b.f GROUP BY a.id",
        "SELECT COUNT(*) FROM a JOIN b ON b.f BETWEEN a.f - 1 AND a.f + 1",
        "SELECT COUNT(*) FROM a JOIN b ON a.f = b.f AND a.id < b.id",
        "SELECT COUNT(*) FROM a JOIN b ON ABS(a.n - b.n) <= 5"
      })
  void keepsExtremeValuesRight(String sql) throws SQLException {
    try (Connection duckDb = TABLES.duckDb();
        Statement statement = duckDb.createStatement()) {
      for (String table : List.of("a", "b")) {
        statement.execute(
            ("UPDATE %s SET f = CAST(['NaN', 'Infinity', '-Infinity', '-0.0', '0.0'][id %% 5 + 1]"
                    + " AS DOUBLE) WHERE id < 10; UPDATE %1$s SET n = 9223372036854775807 - n")
                .formatted(table));
      }
      assertThat(Rows.of(duckDb, forDuckDb(sql).sql())).isEqualTo(Rows.of(duckDb, sql));
    }
  }

  @Test
  void keepsNamesOrderAndLimitOfAConnectionsQuery() throws SQLException {
    String sql =
        "SELECT a.id AS \"it's\", COUNT(*) AS \"m\" FROM a JOIN b ON a.x < b.x GROUP BY a.id"
            + " ORDER BY SUM(b.id) DESC, a.id LIMIT 7";
    try (Connection calcite = TABLES.connect("jdbc:faqai:");
        Connection duckDb = TABLES.duckDb()) {
      String lowered = PortableSql.of(calcite, sql, CalciteRelease.DUCKDB).sql();
      assertThat(Rows.inOrder(duckDb, lowered)).hasSize(7).isEqualTo(Rows.inOrder(duckDb, sql));
      assertThat(Rows.of(duckDb, "SELECT column_name FROM (DESCRIBE " + lowered + ")"))
          .containsExactly("it's", "m");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          COUNT(*) FROM a                                               | no join
          a.id, b.id FROM a JOIN b ON a.x < b.x                         | needs the pairs
          COUNT(*) FROM a JOIN b ON a.k = b.k                           | no inequality
          COUNT(*) FROM a JOIN b ON a.x < b.x AND a.y < b.y             | more than one dimension
          COUNT(*) FROM a JOIN b ON a.x < b.y AND b.x < a.y             | more than one dimension
          COUNT(*) FROM a JOIN b ON a.x < b.x OR a.y < b.y              | neither a key nor a bound
          COUNT(*) FROM a JOIN b ON a.x <> b.x                          | neither a key nor a bound
          COUNT(*) FROM a JOIN b ON a.x * b.x < 5                       | neither a key nor a bound
          COUNT(*) FROM a JOIN b ON a.f - b.f < 5                       | rounding
          COUNT(*) FROM a JOIN b ON a.x < 10 / b.x                      | could fail
          COUNT(*) FROM a FULL JOIN b ON a.x < b.x                      | full join
          COUNT(*) FROM a, b, c WHERE a.x < b.x AND b.y < c.y           | two sides
          COUNT(*) FROM a LEFT JOIN b ON a.x < b.x WHERE b.v IS NULL    | both sides
          COUNT(*) FROM a JOIN b ON a.x < b.x GROUP BY a.k, b.k         | both sides
          SUM(10 / b.v) FROM a JOIN b ON a.x < b.x                      | could fail
          SUM(a.f * b.f) FROM a JOIN b ON a.x < b.x                     | exact numbers
          MAX(a.v + b.v) FROM a JOIN b ON a.x < b.x                     | reads both sides
          VAR_POP(b.v) FROM a JOIN b ON a.x < b.x                       | VAR_POP
          COUNT(*) FILTER (WHERE a.y < b.y) FROM a JOIN b ON a.x < b.x  | FILTER
          COUNT(DISTINCT b.v) FROM a JOIN b ON a.x < b.x GROUP BY a.k   | distinct
          MAX(b.v) FROM a JOIN b ON b.x BETWEEN a.x AND a.y GROUP BY a.k | two ends
          SUM(b.f) FROM a JOIN b ON b.x BETWEEN a.x AND a.y GROUP BY a.k | subtraction
          /*+ NO_FAQAI */ COUNT(*) FROM a JOIN b ON a.x < b.x           | NO_FAQAI
          """)
  void declinesAndKeepsTheVerySamePlan(String query, String reason) {
    PortableSql lowered = forDuckDb("SELECT " + query);
    assertThat(lowered.sql()).isNull();
    assertThat(lowered.reason()).contains(reason);
    RelNode rel = HOST.logical("SELECT " + query);
    assertThat(toWindows(rel)).isSameAs(rel);
  }

  @Test
  void leavesFloatingComparisonsToAHostWhoseSortMayDisagree() {
    RelNode rel = HOST.logical("SELECT COUNT(*) FROM a JOIN b ON a.f < b.f");
    assertThat(toWindows(rel)).isSameAs(rel);
    assertThat(PortableSql.of(rel, null, SqlDialect.DatabaseProduct.ORACLE).reason())
        .contains("NaN");
    assertThat(PortableSql.of(rel, null, SqlDialect.DatabaseProduct.POSTGRESQL).sql())
        .contains(" OVER ");
  }

  @Test
  void keepsCalcitesDefaultTypes() {
    Host host = new Host(TABLES.schema());
    String sql =
        "SELECT a.k, SUM(b.v), AVG(b.v), AVG(b.d), SUM(a.d * b.d) FROM a"
            + " JOIN b ON ABS(a.n - b.n) < 3 GROUP BY a.k";
    RelNode plan =
        host.plan(
            sql,
            Programs.sequence(FaqAiPrograms.rewriteToWindows(FaqAiMode.AUTO), Programs.standard()));
    assertThat(RelOptUtil.toString(plan)).contains("EnumerableWindow").doesNotContain("Join");
    assertThat(plan.getRowType().getFullTypeString())
        .isEqualTo(host.logical(sql).getRowType().getFullTypeString());
    assertThat(host.rows(plan)).isEqualTo(host.stockRows(sql));
  }

  private static RelNode toWindows(RelNode rel) {
    return FaqAiPrograms.rewriteToWindows(FaqAiMode.FORCE)
        .run(rel.getCluster().getPlanner(), rel, rel.getTraitSet(), List.of(), List.of());
  }
}
