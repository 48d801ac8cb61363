// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Errors;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Result;
import dev.faqai.sqltests.support.TestTable;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of a statement: running again, stopping early, and reading each input once. */
class StatementTest {
  private final TestTable a =
      TestTable.parse(
          "x, m DECIMAL(8, 2), d DATE, s VARCHAR",
          "1, 1.50, 2025-01-01, 'p' ; 4, 2.25, 2025-02-01, 'q' ; null, null, null, null ; 7, 9.00,"
              + " 2025-03-01, 'r'");
  private final TestTable b =
      TestTable.parse(
          "x, m DECIMAL(8, 2), d DATE, s VARCHAR",
          "2, 0.75, 2025-01-15, 'p' ; 5, 3.00, 2025-02-15, 'z' ; 5, 3.00, 2025-02-15, 'z' ; 9,"
              + " null, 2025-04-01, 'a'");
  private final Database database =
      Database.forced().with("faqaiTuning", "bruteForcePairs:0").withTables(Map.of("a", a, "b", b));

  @TempDir Path folder;

  static Stream<Arguments> parameters() {
    return Stream.of(
        Arguments.of(
            "a.x + CAST(? AS INTEGER) < b.x",
            Arrays.asList(0, 3, -100, null, Integer.MAX_VALUE, 0)),
        Arguments.of("CAST(? AS INTEGER) * a.x < b.x", Arrays.asList(1, -1, 0, 2)),
        Arguments.of("CAST(? AS INTEGER) * (a.x - b.x) < 2", Arrays.asList(1, -1, 0, null)),
        Arguments.of("ABS(a.x - b.x) <= ?", Arrays.asList(1, 0, -1, 100, null)),
        Arguments.of(
            "a.m + b.m < ?",
            Arrays.asList(new BigDecimal("4.5"), new BigDecimal("4.501"), 5, 12L, null)),
        Arguments.of(
            "a.x < b.x AND b.d > ?", Arrays.asList(java.sql.Date.valueOf("2025-02-01"), null)),
        Arguments.of(
            "a.s < COALESCE(NULLIF(b.s, ?), 'qq')", Arrays.asList("z", "'; --", "\u20ac", null)));
  }

  @ParameterizedTest
  @MethodSource("parameters")
  void runsAgainWithOtherParameters(String condition, List<Object> values) throws SQLException {
    String sql = "SELECT a.x, COUNT(*), SUM(b.m) FROM a JOIN b ON " + condition + " GROUP BY a.x";
    try (Connection ours = database.connect();
        Connection stock = database.stock().connect();
        Prepared actual = Prepared.rewritten(ours, sql);
        Prepared expected = Prepared.of(stock, sql)) {
      for (Object value : values) {
        Object[] parameter = {value};
        actual.run(parameter).assertSameAs(expected.run(parameter));
      }
    }
  }

  @Test
  void runsAgainAfterAnError() throws SQLException {
    String sql = "SELECT SUM(b.x * CAST(? AS INTEGER)) FROM a JOIN b ON a.x < b.x";
    try (Connection connection = database.connect();
        Prepared prepared = Prepared.rewritten(connection, sql)) {
      Errors.assertFromOperator(catchThrowable(() -> prepared.run(200_000_000)), "does not fit");
      assertThat(prepared.run(1).lines()).containsExactly("49");
    }
  }

  @Test
  void limitStopsAHugeListingEarly() throws Exception {
    TestTable table = Inputs.shuffle(300_000);
    Result result =
        Database.forced()
            .withTable("t", table)
            .queryRewritten("SELECT a.x, b.x FROM t a JOIN t b ON a.x < b.x LIMIT 5");
    assertThat(result.rows())
        .hasSize(5)
        .doesNotHaveDuplicates()
        .allSatisfy(row -> assertThat((BigDecimal) row.get(0)).isLessThan((BigDecimal) row.get(1)));
    Leaks.assertNone(folder, table);
  }

  @Test
  void closingEarlyReleasesEverything() throws Exception {
    TestTable table = Inputs.shuffle(400_000);
    Database spilling =
        Database.forced()
            .with("faqaiMemory", "2m")
            .with("faqaiTempDirectory", folder)
            .withTable("t", table);
    try (Connection connection = spilling.connect();
        Prepared prepared =
            Prepared.rewritten(connection, "SELECT a.x, b.x FROM t a JOIN t b ON a.x < b.x")) {
      try (ResultSet rows = prepared.statement().executeQuery()) {
        assertThat(rows.next()).isTrue();
        assertThat(rows.getLong(1)).isLessThan(rows.getLong(2));
      }
      Leaks.assertNone(folder, table);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT x, (SELECT COUNT(*) FROM b WHERE b.x < a.x) FROM a",
        "SELECT x, (SELECT SUM(m) FROM b WHERE b.x < a.x), (SELECT MAX(d) FROM b WHERE b.d > a.d)"
            + " FROM a",
        "SELECT x FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.x < a.x)",
        "SELECT x FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.x < a.x)",
        "SELECT x FROM a WHERE x NOT IN (SELECT x - 1 FROM b WHERE b.d > a.d)",
        "SELECT x FROM a WHERE m > ALL (SELECT m FROM b WHERE b.x < a.x)",
        "SELECT a.x, l.n FROM a, LATERAL (SELECT COUNT(*) AS n FROM b WHERE b.x < a.x) l",
        "SELECT a.x, COUNT(b.x) FROM a LEFT JOIN b ON b.x < a.x OR b.d > a.d GROUP BY a.x"
      })
  void outerInputIsReadOnce(String sql) throws SQLException {
    Result expected = database.stock().query(sql);
    for (boolean topDown : List.of(false, true)) {
      int before = a.scans();
      database
          .with("topDownGeneralDecorrelationEnabled", topDown)
          .queryRewritten(sql)
          .assertRowsOf(expected);
      assertThat(a.scans() - before).as("scans, top-down: %s", topDown).isOne();
    }
  }
}
