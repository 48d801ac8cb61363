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
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.Programs;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Random queries, lowered, against DuckDB's rows for the plain SQL. Every one must be lowered. */
class RandomLoweringTest {
  private static final int QUERIES_PER_DATA_SET = 25;

  @Test
  void loweredSqlGivesTheSameRowsOnDuckDb() throws SQLException {
    check(0, 10, RandomLoweringTest::runSql);
  }

  @Test
  void loweredPlansGiveTheSameRowsOnCalcite() throws SQLException {
    check(101, 102, RandomLoweringTest::runPlan);
  }

  @Test
  @Tag("long")
  void manyMoreOnDuckDb() throws SQLException {
    check(1000, 1120, RandomLoweringTest::runSql);
  }

  @Test
  @Tag("long")
  void manyMoreOnCalcite() throws SQLException {
    check(2000, 2012, RandomLoweringTest::runPlan);
  }

  private static void check(int firstSeed, int endSeed, Engine engine) throws SQLException {
    for (int seed = firstSeed; seed < endSeed; seed++) {
      Tables tables = new Tables(seed, seed % 10 == 9 ? seed / 10 % 3 : 30);
      // Claimed statistics keep Calcite from pruning the empty tables.
      Host host = new Host(tables.claiming(100), FaqAiTypeSystem.INSTANCE);
      RandomQueries queries = new RandomQueries(seed);
      try (Connection duckDb = tables.duckDb()) {
        for (int i = 0; i < QUERIES_PER_DATA_SET; i++) {
          String sql = queries.next();
          // That release compares these as DECIMAL(19, 2), a cast that can fail and so is declined.
          if (CalciteRelease.VERSION.equals("1.38.0") && sql.matches(".*a\\.d [<>]=? b\\.n.*")) {
            continue;
          }
          List<String> expected = Rows.of(duckDb, sql);
          try {
            assertThat(engine.rows(host, duckDb, sql)).isEqualTo(expected);
          } catch (SQLException | RuntimeException | AssertionError e) {
            throw new AssertionError("Seed " + seed + ": " + sql, e);
          }
        }
      }
    }
  }

  private static List<String> runSql(Host host, Connection duckDb, String sql) throws SQLException {
    PortableSql lowered = PortableSql.of(host.logical(sql), null, CalciteRelease.DUCKDB);
    assertThat(lowered.sql()).as(lowered.reason()).contains("UNION ALL", " OVER ");
    return Rows.of(duckDb, lowered.sql());
  }

  private static List<String> runPlan(Host host, Connection duckDb, String sql) {
    RelNode plan =
        host.plan(
            sql,
            Programs.sequence(
                FaqAiPrograms.rewriteToWindows(FaqAiMode.FORCE), Programs.standard()));
    assertThat(RelOptUtil.toString(plan)).contains("EnumerableWindow").doesNotContain("FaqAi");
    return host.rows(plan);
  }

  private interface Engine {
    List<String> rows(Host host, Connection duckDb, String sql) throws SQLException;
  }
}
