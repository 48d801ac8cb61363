// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.postgresql;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where PostgreSQL computes otherwise than Calcite, the answer is still stock's. */
class PostgresqlArithmeticTest extends PostgresqlFixture {
  @BeforeAll
  void createTables() throws SQLException {
    postgresql.execute(
        """
        CREATE TABLE many AS SELECT i AS id, NULLIF(i * 7 %% 11, 3) - 4 AS x, 2147483647 - i AS huge,
          CAST(i %% 7 * 0.35 + 1 AS numeric(12, 2)) AS amount FROM generate_series(1, %d) i;
        CREATE TABLE few AS SELECT * FROM many WHERE id <= 6
        """
            .formatted(MANY));
  }

  /** The operator runs just those joins that stock Calcite would not send to the database. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          AVG(b.amount) FROM pg.%s a JOIN pg.%1$s b ON a.id < b.id                            | false
          AVG(b.x) FROM pg.%s a JOIN pg.%1$s b ON a.id < b.id                                 | false
          a.id, VAR_POP(b.amount) FROM pg.%s a JOIN pg.%1$s b ON a.id < b.id GROUP BY a.id    | false
          SUM(b.amount / 3) FROM pg.%s a JOIN pg.%1$s b ON a.id < b.id                        | false
          SUM(CAST(b.amount AS INTEGER)) FROM pg.%s a JOIN pg.%1$s b ON a.id < b.id           | false
          COUNT(*) FROM pg.%s a JOIN pg.%1$s b ON CAST(a.amount AS INTEGER) < b.x             | false
          COUNT(*) FROM pg.%s a JOIN pg.%1$s b ON a.huge + b.huge < a.id                      | true
          COUNT(*) FROM pg.%s a JOIN pg.%1$s b ON a.x / 3 < b.x                               | true
          COUNT(*) FROM pg.%s a JOIN pg.%1$s b ON a.amount / 3 * 3 < b.amount                 | true
          SUM(b.amount) / COUNT(*) FROM pg.%s a JOIN pg.%1$s b ON a.id < b.id                 | false
          COUNT(*) FROM pg.%s a JOIN pg.%1$s b ON (a.x, a.id) < (b.x, b.id)                   | true
          COUNT(*) FROM pg.%s a JOIN pg.%1$s b ON a.id < b.id HAVING SUM(b.huge) > 0          | false
          """)
  void givesStocksRows(String query, boolean rewritten) throws SQLException {
    assertAsStock(auto(), "SELECT " + query.formatted("few"), rewritten);
    assertAsStock(auto(), "SELECT " + query.formatted("many"), rewritten);
  }

  /** Calcite's integers would wrap, and give a row. */
  @Test
  void anOverflowStaysAnError() {
    for (String table : List.of("few", "many")) {
      String sql =
          "SELECT MAX(a.huge + b.huge) FROM pg.%s a JOIN pg.%1$s b ON a.id < b.id".formatted(table);
      assertThatThrownBy(() -> auto().stock().query(sql)).hasStackTraceContaining("out of range");
      assertThatThrownBy(() -> query(auto(), sql, false)).hasStackTraceContaining("out of range");
    }
  }

  /** PostgreSQL raises an error, so the true total is the only other right answer. */
  @Test
  void aTermOfASumDoesNotWrap() throws SQLException {
    String sql = "SELECT SUM(CAST(%s * 2 AS BIGINT)) FROM pg.many a JOIN pg.many b ON a.id < b.id";
    query(auto(), sql.formatted("b.huge"), true)
        .assertRowsOf(askPostgresql(sql.formatted("CAST(b.huge AS BIGINT)")));
  }
}
