// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.cancel;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checkpoints change no answer, whichever operator's code they are in. */
class CancellableDriverTest {
  private static final String TABLE =
      "WITH t(k, x, s) AS (VALUES (1, 1, 'a'), (1, 2, 'b'), (2, 3, NULL), (NULL, 5, 'b')) ";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT x FROM t",
        "SELECT k, COUNT(DISTINCT s), LISTAGG(s) WITHIN GROUP (ORDER BY x DESC) FROM t GROUP BY"
            + " CUBE (k)",
        "SELECT * FROM t a FULL JOIN t b ON a.k = b.k AND MOD(a.x + b.x, 2) = 1",
        "SELECT * FROM t a LEFT JOIN t b ON a.k = b.k AND a.s = b.s ORDER BY a.k, a.s LIMIT 3",
        "SELECT a.k, SUM(b.x) FROM t a JOIN t b ON a.x < b.x GROUP BY a.k",
        "SELECT x, RANK() OVER (ORDER BY s), LAG(x) OVER (PARTITION BY k ORDER BY x),"
            + " SUM(x) OVER (ORDER BY x RANGE 2 PRECEDING) FROM t",
        "SELECT x, ARRAY(SELECT b.x FROM t b WHERE b.k = a.k) FROM t a WHERE x NOT IN (SELECT k + 3"
            + " FROM t WHERE k > 1)",
        "SELECT x, u FROM t, UNNEST(ARRAY[x, x + 1]) AS v(u) EXCEPT SELECT k, x FROM t",
        "SELECT a.x, b.x FROM t a ASOF JOIN t b MATCH_CONDITION a.x > b.x ON a.k = b.k",
        "SELECT \"tableName\", \"tableType\" FROM \"metadata\".tables WHERE \"tableName\" SIMILAR"
            + " TO 'T%'"
      })
  void givesStockCalcitesRows(String query) throws SQLException {
    List<String> expected = values(new org.apache.calcite.jdbc.Driver(), "jdbc:calcite:", query);
    assertThat(values(new CancellableDriver(), "jdbc:faqai:faqaiMode=OFF", query))
        .isNotEmpty()
        .isEqualTo(expected);
  }

  private static List<String> values(Driver driver, String url, String query) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Connection connection = driver.connect(url, new Properties());
        ResultSet rows = connection.createStatement().executeQuery(TABLE + query)) {
      while (rows.next()) {
        for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
          values.add(rows.getString(column));
        }
      }
    }
    return values;
  }
}
