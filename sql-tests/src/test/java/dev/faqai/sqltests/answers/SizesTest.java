// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.answers;

import static org.junit.jupiter.api.Assertions.assertAll;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import dev.faqai.sqltests.support.TestTable;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs on both sides of the usual thresholds between kernels and threads, against DuckDB. */
class SizesTest {
  /** The table "few" keeps joins without a key cheap enough for DuckDB. */
  private static final int FEW = 150;

  private static final List<String> QUERIES =
      List.of(
          "SELECT COUNT(*), SUM(a.v), MIN(a.f), SUM(a.f * few.f) FROM a JOIN few ON a.x < few.y",
          "SELECT few.id, COUNT(*), MAX(a.v), SUM(a.m) FROM few JOIN a ON a.x BETWEEN few.x AND"
              + " few.y GROUP BY few.id",
          "SELECT a.id, COUNT(few.id), MIN(few.s) FROM a LEFT JOIN few ON a.x < few.x AND a.y >="
              + " few.y GROUP BY a.id",
          "SELECT a.k, COUNT(*), MIN(b.v) FROM a JOIN b ON a.k = b.k AND a.x < b.x AND a.y < b.y"
              + " AND a.f > b.f GROUP BY a.k",
          "SELECT few.id, COUNT(DISTINCT a.k) FROM few JOIN a ON a.x <= few.x AND a.x > few.x - 900"
              + " GROUP BY few.id",
          "SELECT few.k, a.s, SUM(a.v - few.v) FROM few JOIN a ON a.s > few.s OR a.x = few.x GROUP"
              + " BY few.k, a.s",
          "SELECT id FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND b.x < a.x AND b.y"
              + " < a.y)",
          "SELECT COUNT(*), SUM(b.v) FROM a JOIN b ON a.k = b.k JOIN few ON few.k = b.k WHERE 2 *"
              + " a.x - b.y + few.x < 30000");

  private static TestTable table(int rows, int keys, int salt) {
    return TestTable.generated(
        "id NOT NULL, k, x, y, v BIGINT, f DOUBLE, m DECIMAL(10, 2), s VARCHAR",
        rows,
        i ->
            new Object[] {
              (int) i,
              TestTable.draw(i, salt, keys),
              TestTable.draw(i, salt + 1, 100_000),
              i % 17 == 16 ? null : TestTable.draw(i, salt + 2, 100_000),
              (long) TestTable.draw(i, salt + 3, 2_000) - 500,
              TestTable.draw(i, salt + 4, 1_000) / 7d,
              BigDecimal.valueOf(TestTable.draw(i, salt + 5, 100_000), 2),
              "s" + TestTable.draw(i, salt + 6, 30)
            });
  }

  @ParameterizedTest
  @CsvSource({"3, 1g", "23, 1g", "17000, 1g", "17000, 4m"})
  void agreesWithDuckDb(int rows, String memory) throws SQLException {
    Map<String, TestTable> tables =
        Map.of(
            "a", table(rows, 1 + rows / 100, 0),
            "b", table(rows, 1 + rows / 100, 10),
            "few", table(FEW, 1 + rows / 100, 20));
    Database database =
        Database.forced().with("faqaiThreads", 2).with("faqaiMemory", memory).withTables(tables);
    try (DuckDb duckDb = new DuckDb()) {
      duckDb.load(tables);
      assertAll(
          QUERIES.stream()
              .map(
                  sql ->
                      () ->
                          assertAll(
                              sql,
                              () -> database.queryRewritten(sql).assertRowsOf(duckDb.query(sql)))));
    }
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({"16383, 1g", "16384, 1g", "65537, 1g", "300000, 1g", "300000, 64m"})
  void agreesWithDuckDbOnMoreRows(int rows, String memory) throws SQLException {
    agreesWithDuckDb(rows, memory);
  }
}
