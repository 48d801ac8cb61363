// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.answers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.TestTable;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A DECIMAL result has the digits that stock Calcite prints, even if values differ in scale. */
class DecimalScaleTest {
  /** No two values of v are equal, nor are their sums or products likely to be; w has ties. */
  private static final TestTable TABLE =
      TestTable.generated(
          "id, v DECIMAL, w DECIMAL",
          24,
          i ->
              new Object[] {
                (int) i,
                i == 5
                    ? null
                    : BigDecimal.valueOf(i == 9 ? 0 : TestTable.draw(i, 0, 9999) - 3000)
                        .setScale(TestTable.draw(i, 1, 5)),
                BigDecimal.ONE.setScale((int) i / 6)
              });

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SUM(b.v), SUM(b.v / 3), SUM(DISTINCT b.v), SUM(b.v) FILTER (WHERE b.id > 20)",
        "SUM(a.v * b.v), SUM(a.v + b.v * 1.50), SUM(a.w * (b.v - a.v))",
        "SUM(CASE WHEN a.id > b.id THEN 1.000 * b.v ELSE a.v END)",
        "MIN(b.v), MAX(b.v), MIN(b.w), MAX(b.w)",
        "MIN(a.v + b.v), MAX(a.v - b.v + 0.10), MAX(a.w * b.v)"
      })
  void eachGroupHasItsOwnScale(String calls) throws SQLException {
    String sql =
        "SELECT a.id, %s FROM t a JOIN t b ON b.id BETWEEN a.id - 2 AND a.id GROUP BY a.id"
            .formatted(calls);
    Database database = Database.forced().withTable("t", TABLE);
    List<String> expected = printed(database.stock(), sql);
    assertThat(database.explain(sql)).contains("EnumerableFaqAi");
    assertThat(printed(database, sql)).containsExactlyInAnyOrderElementsOf(expected);
    assertThat(printed(database.with("faqaiTuning", Database.TINY_THRESHOLDS), sql))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  private static List<String> printed(Database database, String sql) throws SQLException {
    try (Connection connection = database.connect();
        ResultSet result = connection.createStatement().executeQuery(sql)) {
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        StringBuilder row = new StringBuilder();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.append(result.getObject(i)).append(' ');
        }
        rows.add(row.toString());
      }
      return rows;
    }
  }
}
