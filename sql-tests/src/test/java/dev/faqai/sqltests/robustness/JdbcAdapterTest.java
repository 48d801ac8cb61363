// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.Result;
import java.net.URL;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.schema.SchemaPlus;
import org.hsqldb.jdbc.JDBCDataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables of an embedded HSQLDB behind Calcite's JDBC adapter, which claims 100 rows for each. */
class JdbcAdapterTest {
  private static final String URL = "jdbc:hsqldb:mem:adapter";
  private static final String KEYED =
      "o.region, COUNT(*), SUM(l.price) FROM db.orders o JOIN db.items l"
          + " ON l.order_id = o.id AND l.shipped > o.placed WHERE l.price > 20 GROUP BY o.region";
  private static final String UNKEYED =
      "o.placed, COUNT(*), SUM(l.price) FROM db.orders o JOIN db.items l"
          + " ON l.shipped > o.placed WHERE l.price > 20 GROUP BY o.placed";

  private static Connection remote;

  private final List<String> sent = new ArrayList<>();
  private String plan;

  @BeforeAll
  static void createTables() throws SQLException {
    remote = DriverManager.getConnection(URL + ";shutdown=true", "SA", "");
    try (Statement statement = remote.createStatement()) {
      statement.execute(
          """
          CREATE TABLE orders AS (
            SELECT i AS id, DATE '2025-01-01' + MOD(i * 37, 90) DAY AS placed,
              CAST('region ' || MOD(i, 3) AS VARCHAR(10)) AS region, CAST('' AS VARCHAR(10)) AS remark
            FROM UNNEST(SEQUENCE_ARRAY(1, 150, 1)) t(i)) WITH DATA
          """);
      statement.execute(
          """
          CREATE TABLE items AS (
            SELECT MOD(i * 7, 150) AS order_id, DATE '2025-01-01' + NULLIF(MOD(i * 11, 100), 5) DAY AS shipped,
              CAST(MOD(i * 13, 97) * 0.75 AS DECIMAL(8, 2)) AS price, CAST('' AS VARCHAR(10)) AS remark
            FROM UNNEST(SEQUENCE_ARRAY(1, 1500, 1)) t(i)) WITH DATA
          """);
    }
  }

  @AfterAll
  static void dropDatabase() throws SQLException {
    remote.close();
  }

  /** Runs a query, and notes its plan and the statements that went to HSQLDB. */
  private Result run(Database database, String sql) throws SQLException {
    sent.clear();
    Consumer<Object> note = statement -> sent.add(statement.toString());
    try (Connection connection = database.withTable("here", Inputs.shuffle(50)).connect();
        Hook.Closeable ignored = Hook.QUERY_PLAN.addThread(note)) {
      SchemaPlus root = connection.unwrap(CalciteConnection.class).getRootSchema();
      JDBCDataSource source = new JDBCDataSource();
      source.setUrl(URL);
      source.setUser("SA");
      source.setPassword("");
      root.add("db", JdbcSchema.create(root, "db", source, null, "PUBLIC"));
      try (Prepared prepared = Prepared.of(connection, sql)) {
        plan = prepared.plan();
        return prepared.run();
      }
    }
  }

  private static Result askHsqldb(String sql) throws SQLException {
    try (Prepared prepared = new Prepared(remote.prepareStatement(sql.replace("db.", "")), "")) {
      return prepared.run();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT " + KEYED,
        "SELECT /*+ NO_FAQAI */ " + UNKEYED,
        "SELECT o.id, l.price FROM db.orders o JOIN db.items l ON l.order_id = o.id AND l.price <"
            + " o.id",
        "SELECT region, COUNT(*) FROM db.orders GROUP BY region"
      })
  void autoLeavesTheQueryToTheDatabase(String sql) throws SQLException {
    run(Database.auto().stock(), sql);
    String stockPlan = plan;
    List<String> sentByStock = List.copyOf(sent);
    run(Database.auto(), sql).assertRowsOf(askHsqldb(sql));
    assertThat(plan).isEqualTo(stockPlan);
    assertThat(sent).hasSameSizeAs(sentByStock);
  }

  @ParameterizedTest
  @ValueSource(strings = {"SELECT /*+ FAQAI */ " + KEYED, "SELECT " + UNKEYED})
  void filtersAndProjectionsAreStillPushed(String sql) throws SQLException {
    run(Database.auto(), sql).assertRowsOf(askHsqldb(sql));
    assertThat(plan).contains(Prepared.OPERATOR);
    assertThat(sent)
        .hasSize(2)
        .noneMatch(statement -> statement.contains("*") && !statement.contains("FROM (SELECT"))
        .noneMatch(statement -> statement.contains("REMARK"))
        .anyMatch(statement -> statement.matches("(?s).*ITEMS.*WHERE.*PRICE.*20.*"));
  }

  @Test
  void localAndRemoteTablesJoinInTheOperator() throws SQLException {
    String sql =
        "SELECT h.x, COUNT(*), MAX(l.shipped) FROM here h JOIN db.items l ON l.price < h.x GROUP BY"
            + " h.x";
    Result expected = run(Database.auto().stock(), sql);
    run(Database.auto(), sql).assertSameAs(expected);
    assertThat(plan).contains(Prepared.OPERATOR);
  }

  @Test
  void correlatedSubqueryReadsEachRemoteTableOnce() throws SQLException {
    String sql =
        "SELECT o.id, (SELECT COUNT(*) FROM db.items l WHERE l.shipped < o.placed) FROM db.orders"
            + " o";
    run(Database.forced(), sql).assertRowsOf(askHsqldb(sql));
    assertThat(plan).contains(Prepared.OPERATOR);
    assertThat(sent).hasSize(2);
  }
}
