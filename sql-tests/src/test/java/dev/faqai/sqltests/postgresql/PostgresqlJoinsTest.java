// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.TestTable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.dbcp2.BasicDataSource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which joins AUTO takes from PostgreSQL, and how it reads and writes there. */
class PostgresqlJoinsTest extends PostgresqlFixture {
  private static final int HUGE = 100_000;
  private static final String RANKS =
      "SELECT a.id, COUNT(*) FROM pg.many a JOIN pg.many b ON b.x < a.x GROUP BY a.id";

  @BeforeAll
  void createTables() throws SQLException {
    postgresql.execute(
        """
        CREATE TABLE many AS SELECT i AS id, i %% 5 AS k, NULLIF(i * 7 %% 31, 3) AS x,
          CAST(i AS bigint) * 1000000000 AS big FROM generate_series(1, %d) i;
        CREATE TABLE few AS SELECT * FROM many WHERE id <= 6;
        CREATE TABLE huge AS SELECT i AS id FROM generate_series(1, %d) i;
        CREATE TABLE ranks (id int, below bigint)
        """
            .formatted(MANY, HUGE));
  }

  /** PostgreSQL would list five billion pairs. */
  @Test
  void takesAHugeInequalityJoin() throws SQLException {
    String sql = "SELECT COUNT(*) FROM pg.huge a JOIN pg.huge b ON a.id < b.id";
    assertThat(query(auto(), sql, true).lines())
        .containsExactly(Long.toString(HUGE * (HUGE - 1L) / 2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        RANKS,
        "SELECT a.k, SUM(b.big), MIN(b.x) FROM pg.many a JOIN pg.many b ON a.x < b.x AND a.id >"
            + " b.id GROUP BY a.k",
        "SELECT a.id, COUNT(b.id) FROM pg.many a LEFT JOIN pg.many b ON b.x > a.x WHERE a.k = 1"
            + " GROUP BY a.id"
      })
  void takesALargeJoinOnIntegers(String sql) throws SQLException {
    assertAsStock(auto(), sql, true);
    query(auto(), sql, true).assertRowsOf(askPostgresql(sql));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM pg.few a JOIN pg.few b ON a.x < b.x",
        "SELECT COUNT(*) FROM pg.many a JOIN pg.many b ON a.id = b.x AND a.x < b.id"
      })
  void leavesASmallOrKeyedJoin(String sql) throws SQLException {
    assertAsStock(auto(), sql, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "DESC", "NULLS FIRST", "DESC NULLS LAST"})
  void ordersNullsAsStockDoes(String direction) throws SQLException {
    String sql =
        "SELECT a.x, COUNT(*) FROM pg.%s a JOIN pg.%1$s b ON a.id <= b.id GROUP BY a.x ORDER BY a.x"
            + " "
            + direction
            + " LIMIT 4";
    for (String table : new String[] {"few", "many"}) {
      assertThat(query(auto(), sql.formatted(table), table.equals("many")).lines())
          .isEqualTo(auto().stock().query(sql.formatted(table)).lines());
    }
  }

  /** The adapter can insert only what the database computes. */
  @Test
  void leavesAnInsertToTheDatabase() throws SQLException {
    try (Connection connection = auto().connect();
        Prepared insert = Prepared.of(connection, "INSERT INTO pg.ranks " + RANKS)) {
      assertThat(insert.isRewritten()).isFalse();
      assertThat(insert.update()).isEqualTo(askPostgresql(RANKS).rows().size());
    }
    askPostgresql("SELECT * FROM ranks").assertRowsOf(askPostgresql(RANKS));
  }

  @Test
  void joinsMoreTablesThanThePoolHasConnections() throws SQLException {
    String joins =
        IntStream.range(1, 4)
            .mapToObj(i -> " JOIN pg.many t%d ON t%1$d.id > t%d.id".formatted(i, i - 1))
            .collect(Collectors.joining());
    long choices = (long) MANY * (MANY - 1) * (MANY - 2) * (MANY - 3) / 24;
    try (BasicDataSource pool = postgresql.pool(1)) {
      assertThat(query(auto(pool), "SELECT COUNT(*) FROM pg.many t0" + joins, true).lines())
          .containsExactly(Long.toString(choices));
      assertThat(pool.getNumActive()).isZero();
    }
  }

  @Test
  void joinsALocalTableThroughOneConnection() throws SQLException {
    String sql =
        "SELECT h.x, COUNT(*) FROM pg.few a JOIN here h ON a.x < h.x JOIN pg.many b ON h.x < b.x"
            + " GROUP BY h.x";
    TestTable here = TestTable.parse("x", "8 ; 20 ; 20 ; null");
    try (BasicDataSource pool = postgresql.pool(1)) {
      query(auto(pool).withTable("here", here), sql, true)
          .assertSameAs(auto().withTable("here", here).stock().query(sql));
    }
  }
}
