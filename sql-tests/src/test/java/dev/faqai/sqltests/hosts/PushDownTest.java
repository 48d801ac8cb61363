// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.MeteredTable;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.SourceMeter;
import dev.faqai.sqltests.support.TestTable;
import java.sql.SQLException;
import java.util.function.Consumer;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.runtime.Hook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The filters that stock Calcite applies first, or hands to a table, get there with us too. */
class PushDownTest {
  private static final SourceMeter METER = new SourceMeter();
  private static final TestTable A =
      TestTable.generated("id, k, x", 400, i -> new Object[] {(int) i, (int) i % 20, (int) i % 7});
  private static final TestTable B =
      TestTable.generated("k, y", 40, i -> new Object[] {(int) i % 20, (int) i % 9});
  private static final SideBySide LOOKUPS =
      new SideBySide(
          Database.auto()
              .withTable("a", new MeteredTable.Projectable(A, METER))
              .withTable("b", new MeteredTable.Filterable(B, METER)),
          root -> {},
          METER);
  private static final SideBySide FALLIBLE =
      new SideBySide(
          Database.auto()
              .withTable("a", TestTable.parse("k, s VARCHAR", "1, 'x' ; 2, '3'"))
              .withTable("c", TestTable.parse("k", "1 ; 2")));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "* FROM (SELECT a.id, SUM(b.y) FROM a JOIN b ON a.k = b.k GROUP BY a.id) WHERE id = 7",
        "* FROM (SELECT DISTINCT a.id, b.y FROM a JOIN b ON a.k = b.k) WHERE id = 7",
        "* FROM (SELECT a.id, (SELECT COUNT(*) FROM b WHERE b.k = a.k AND b.y < a.x) FROM a) WHERE"
            + " id = 7",
        "a.id, SUM(b.y) FROM a JOIN b ON a.k = b.k GROUP BY a.id HAVING a.id = 7 AND SUM(b.y) > 0",
        "SUM(b.y) FROM b LEFT JOIN a ON a.k = b.k WHERE a.id = 7",
        "* FROM (SELECT CASE WHEN a.x < b.y THEN a.id END g, COUNT(*) FROM a JOIN b ON a.k < b.k"
            + " GROUP BY CASE WHEN a.x < b.y THEN a.id END) WHERE g = 7",
        "SUM(b.y) FROM b FULL JOIN a ON a.k < b.k JOIN b c ON c.y < a.x AND a.id = 7",
        "SUM(b.y) FROM a JOIN b ON a.k = b.k WHERE a.id = ABS(-7)",
        "SUM(b.y) FROM a JOIN b ON a.k = b.k WHERE a.id = CASE WHEN ABS(1) < 2 THEN 7 END",
        "* FROM (SELECT a.id FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.y < a.x)) WHERE id = 8",
        "* FROM (SELECT a.id, COUNT(*) n FROM a JOIN b ON a.x < b.y GROUP BY a.id) v JOIN b ON b.k"
            + " = v.id WHERE v.id = 7",
        "* FROM (SELECT a.id, b.k, COUNT(*) FROM a JOIN b ON a.x < b.y GROUP BY a.id, ROLLUP(b.k))"
            + " WHERE id = 7"
      })
  void aTableLooksUpItsRows(String query) throws SQLException {
    assertThat(LOOKUPS.rewrites("SELECT " + query).rowsRead()).isLessThan(100);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "* FROM (SELECT a.k, COUNT(*) n FROM a JOIN b ON a.x < b.y GROUP BY ROLLUP(a.k)) WHERE k IS"
            + " NULL",
        "* FROM (SELECT b.k, COUNT(*) n FROM a LEFT JOIN b ON a.x > b.y GROUP BY b.k) WHERE k IS"
            + " NULL OR k = 3",
        "* FROM (SELECT a.k, COUNT(*) n FROM a JOIN b ON a.x < b.y GROUP BY a.k ORDER BY 1 LIMIT 3)"
            + " WHERE k > 1"
      })
  void aFilterThatMustNotPassDoesNot(String query) throws SQLException {
    LOOKUPS.rewrites("SELECT " + query);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a.id, (SELECT COUNT(*) FROM b WHERE b.y < a.x AND a.x <= b.y) FROM a",
        "a.id FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.y < a.x AND a.k < a.k)",
        "* FROM (SELECT a.k, COUNT(*) FROM a JOIN b ON a.x < b.y WHERE ABS(1) = 2 GROUP BY a.k) v"
            + " JOIN b ON v.k = b.k"
      })
  void aJoinThatCalciteSeesToBeEmptyIsNotRead(String query) throws SQLException {
    SideBySide.Run stock = LOOKUPS.run(LOOKUPS.database().stock(), "SELECT " + query);
    SideBySide.Run ours = LOOKUPS.run(LOOKUPS.database(), "SELECT " + query);
    assertThat(ours.plan()).doesNotContain(Prepared.OPERATOR);
    assertThat(ours.rows()).isEqualTo(stock.rows());
    assertThat(ours.rowsRead()).isLessThanOrEqualTo(stock.rowsRead());
  }

  @Test
  void aConstantIsFoldedBesideACase() throws SQLException {
    String sql =
        "SELECT SUM(b.y) FROM a JOIN b ON a.k = b.k WHERE a.id = ABS(-7) AND COALESCE(a.x, 0) >= 0";
    assertThat(LOOKUPS.rewrites(sql).plan()).contains("=($0, 7)");
  }

  @Test
  void aSubqueryThatNobodyReadsIsNotRun() throws SQLException {
    String sql =
        "SELECT id FROM (SELECT id, (SELECT SUM(b.y / 0) FROM b WHERE b.y < a.x) n FROM a)";
    SideBySide.Run ours = LOOKUPS.run(LOOKUPS.database(), sql);
    assertThat(ours.plan()).doesNotContain(Prepared.OPERATOR);
    assertThat(ours.rows()).isEqualTo(LOOKUPS.run(LOOKUPS.database().stock(), sql).rows());
    assertThat(ours.rowsRead()).isEqualTo(400);
  }

  @Test
  void aHostsOwnRuleDerivesFiltersFromKeys() throws SQLException {
    Consumer<RelOptPlanner> addRule =
        planner -> planner.addRule(CoreRules.JOIN_PUSH_TRANSITIVE_PREDICATES);
    try (Hook.Closeable ignored = Hook.PLANNER.addThread(addRule)) {
      assertThat(
              LOOKUPS
                  .rewrites(
                      "SELECT COUNT(*) FROM a JOIN b ON a.id = b.k AND a.x <= b.y WHERE b.k = 7")
                  .rowsRead())
          .isEqualTo(3);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "* FROM (SELECT a.k, SUM(CAST(a.s AS INT)) t FROM a JOIN c ON a.k = c.k GROUP BY a.k) WHERE"
            + " k = 2",
        "a.k, c.k, SUM(CAST(a.s AS INT)) FROM a JOIN c ON a.k <= c.k GROUP BY a.k, c.k HAVING a.k +"
            + " c.k = 4",
        "a.k, SUM(10 / (a.k - 1)) FROM a JOIN c ON a.k = c.k GROUP BY a.k HAVING a.k = 2",
        "SUM(t.n) FROM (SELECT k, s, CAST(s AS INT) n FROM a) t JOIN c ON t.k = c.k WHERE TRIM(t.s)"
            + " <> 'x'",
        "SUM(t.n) FROM c LEFT JOIN (SELECT k, s, CAST(s AS INT) n FROM a) t ON t.k = c.k WHERE t.s"
            + " <> 'x'",
        "a.s, SUM(CAST(a.s AS INT)) FROM a JOIN c ON a.k <= c.k GROUP BY a.s HAVING TRIM(a.s) <>"
            + " 'x'",
        "* FROM (SELECT k, (SELECT SUM(10 / (a.k - 1) + c.k) FROM c WHERE c.k <= a.k) FROM a) WHERE"
            + " k = 2"
      })
  void aFilterSparesTheRowsThatWouldFail(String query) throws SQLException {
    assertThat(FALLIBLE.rewrites("SELECT " + query).rows()).hasSize(1);
  }
}
