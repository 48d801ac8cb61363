// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.TestTable;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs, groups and distinct values that go through the file give stock Calcite's rows. */
class SpillTest {
  private static final int ROWS = 2_000;

  @TempDir Path folder;

  private final TestTable a = table(0);
  private final TestTable b = table(1);

  /** The key k is unique or NULL, hot is mostly one value, and m has a scale that varies. */
  private static TestTable table(int seed) {
    return TestTable.generated(
        "k, big BIGINT, hot, x, m DECIMAL, f DOUBLE, s VARCHAR",
        ROWS,
        i -> {
          int k = (int) (i * 7 + seed) % (ROWS + 99);
          return new Object[] {
            i % 5 == seed ? null : k,
            (long) k,
            i % 8 == 0 ? -1 : k,
            TestTable.draw(i, seed, 100),
            BigDecimal.valueOf(k, 1).setScale(1 + (int) (seed * i / 300)),
            k / 3d,
            (i % 2 == 0 ? "\u00e9" : "\ud83d") + k
          };
        });
  }

  private Database database() {
    return Database.forced()
        .with("faqaiMemory", "96k")
        .with("faqaiTempDirectory", folder)
        .withTables(Map.of("a", a, "b", b));
  }

  private void check(String sql) throws Exception {
    database().queryRewritten(sql).assertSameAs(database().stock().query(sql));
    Leaks.assertNone(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*), MAX(b.s) FROM a JOIN b ON a.s = b.s AND a.x < b.x",
        "SELECT COUNT(*) FROM a JOIN b ON a.k = b.big AND a.x < b.x",
        "SELECT COUNT(*) FROM a JOIN b ON a.f = b.f AND a.k + 1 = b.k + 1",
        "SELECT COUNT(*) FROM a p JOIN a q ON p.k = q.big + 7 AND p.x < q.x",
        "SELECT COUNT(*) FROM a JOIN b ON a.k = b.k JOIN a c ON c.big = b.k AND c.x < b.x",
        "SELECT a.k, b.k FROM a FULL JOIN b ON a.k = b.k AND a.x < b.x",
        "SELECT k FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND b.x < a.x)",
        "SELECT k, (SELECT SUM(x) FROM b WHERE b.k = a.k AND b.x < a.x) FROM a"
      })
  void inputsThatShareAKeyAreReadAFewTimes(String sql) throws Exception {
    check(sql);
    assertThat(tuplesTouched(database(), sql))
        .isLessThan(2 * tuplesTouched(database().with("faqaiMemory", "1g"), sql));
  }

  private static long tuplesTouched(Database database, String sql) throws SQLException {
    try (Connection connection = database.connect()) {
      return FaqAiExplainer.analyze(connection, sql).operators().get(0).analysis().tuplesTouched();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM a JOIN b ON a.hot = b.hot AND a.x < b.x",
        "SELECT COUNT(*), COUNT(b.x) FROM a LEFT JOIN b ON a.hot = b.hot AND a.x < b.x - 90",
        "SELECT COUNT(*) FROM a JOIN b ON a.k IS NOT DISTINCT FROM b.k AND a.x < b.x",
        "SELECT COUNT(*) FROM a JOIN b ON a.k = b.k JOIN a c ON c.big = b.x AND c.x < a.x"
      })
  void keysThatCannotBeSpreadFallBackToChunks(String sql) throws Exception {
    check(sql);
  }

  @Test
  void decimalsOfDifferentScalesMeet() throws Exception {
    // Stock's hash join tells 1.1 from 1.10, so the integers behind them are the reference.
    database()
        .queryRewritten("SELECT COUNT(*) FROM a JOIN b ON a.m = b.m")
        .assertRowsOf(database().stock().query("SELECT COUNT(*) FROM a JOIN b ON a.big = b.big"));
  }

  @Test
  void aKeyThatThrowsStillDoes() {
    String sql = "SELECT COUNT(*) FROM a JOIN b ON 1000 / a.x = b.k";
    assertThatThrownBy(() -> database().queryRewritten(sql))
        .hasRootCauseInstanceOf(ArithmeticException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.s, b.k, COUNT(*), SUM(b.m), AVG(a.f), VAR_POP(b.f), MIN(b.s), BIT_XOR(b.x),"
            + " ARG_MAX(b.x, b.big) FROM a JOIN b ON a.x = b.hot GROUP BY a.s, b.k",
        "SELECT a.s, b.x, SUM(a.x) FROM a JOIN b ON a.k = b.k GROUP BY CUBE (a.s, b.x)",
        "SELECT p.k, r.k, t.k, COUNT(*) FROM a p JOIN b q ON p.x < q.x JOIN a r ON q.k < r.x"
            + " JOIN b t ON t.big = r.big WHERE p.big < 60 AND q.big < 9 AND r.big < 60"
            + " AND t.big < 60 GROUP BY p.k, r.k, t.k",
        "SELECT DISTINCT a.k, b.s FROM a JOIN b ON a.x = b.hot",
        "SELECT COUNT(DISTINCT a.s), SUM(DISTINCT b.k), COUNT(*) FROM a JOIN b ON a.x = b.x",
        "SELECT b.s, COUNT(DISTINCT a.k), COUNT(DISTINCT a.s, b.x), MAX(a.f) FROM a JOIN b"
            + " ON a.x = b.x GROUP BY b.s",
        "SELECT k, (SELECT COUNT(DISTINCT b.k / 9) FROM b WHERE b.x = a.x AND b.f < a.f) FROM a"
      })
  void groupsAndDistinctValuesSpill(String sql) throws Exception {
    check(sql);
  }

  @ParameterizedTest
  @ValueSource(strings = {"CAST(x AS VARIANT)", "ARRAY[CAST(x AS VARIANT)]", "ARRAY[x, k]"})
  void valuesOfAnyClassSpill(String value) throws Exception {
    check(
        "SELECT v.v, b.k FROM (SELECT k, x, %s v FROM a) v JOIN b ON v.k = b.k AND v.x < b.x"
            .formatted(value));
  }
}
