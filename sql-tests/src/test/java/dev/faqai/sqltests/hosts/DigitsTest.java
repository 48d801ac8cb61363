// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.TestTable;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A quotient of decimals has more digits than its type, so no cast may be added or lost. */
class DigitsTest {
  private static final Database TABLES =
      Database.auto()
          .withTable(
              "t", TestTable.parse("id INTEGER NOT NULL, k, v", "1, 1, 1 ; 2, 1, 2 ; 3, 2, 7"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id FROM t a WHERE (SELECT COUNT(*) / 3.0 FROM t b WHERE b.id < a.id) > 0.333333",
        "SELECT id, (SELECT COUNT(*) / 3.0 FROM t b WHERE b.id < a.id) FROM t a",
        "SELECT id, (SELECT COUNT(*) * 0.001 / 7000 FROM t b WHERE b.id < a.id) FROM t a",
        "SELECT id, (SELECT COALESCE(SUM(b.v / 3.0), 0) FROM t b WHERE b.id < a.id) FROM t a",
        "SELECT id, (SELECT MAX(b.v / 7.0) FROM t b WHERE b.id < a.id) FROM t a",
        "SELECT a.id, x.q FROM t a LEFT JOIN LATERAL (SELECT COUNT(*) / 3.0 AS q FROM t b WHERE"
            + " b.id <= a.id) x ON TRUE",
        "SELECT id, (SELECT COUNT(*) * 0.0000000001 * 0.00000000001 FROM t b WHERE b.id < a.id)"
            + " FROM t a",
        "SELECT a.v / 3.0, SUM(b.v) FROM t a JOIN t b ON a.id < b.id GROUP BY ROLLUP(a.v / 3.0)"
      })
  void autoGivesTheDigitsOfStock(String sql) throws SQLException {
    new SideBySide(TABLES).rewrites(sql);
  }

  @Test
  void soDoesForce() throws SQLException {
    SideBySide host = new SideBySide(TABLES).with("faqaiMode", "FORCE");
    String sql =
        "SELECT k, (SELECT CAST(SUM(i.v) - 1 AS DECIMAL(4, 2)) / SUM(i.v) FROM t i WHERE i.k = o.k)"
            + " FROM t o GROUP BY k";
    assertThat(host.run(host.database(), sql).rows())
        .isEqualTo(host.run(TABLES.stock(), sql).rows());
    assertThat(host.reasons(sql)).anyMatch(reason -> reason.contains("divides decimals"));
  }
}
