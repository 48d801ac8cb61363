// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.postgresql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.PostgresqlServer;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.RemoteDatabase;
import dev.faqai.sqltests.support.Result;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;

/** Gives a class of tests a database of its own, which Calcite knows as the schema pg. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class PostgresqlFixture {
  /** Enough rows for AUTO to take a join from a database. */
  static final int MANY = 1_100;

  RemoteDatabase postgresql;

  @BeforeAll
  void createDatabase() throws Exception {
    postgresql = PostgresqlServer.newDatabase();
  }

  @AfterAll
  void disconnect() throws SQLException {
    postgresql.close();
  }

  /** Returns the driver under AUTO, which sees the tables that exist now. */
  Database auto() {
    return auto(postgresql.dataSource());
  }

  static Database auto(DataSource source) {
    return Database.auto().withSchema("pg", RemoteDatabase.schema("pg", source));
  }

  /** Runs a query, and fails unless its plan has the operator or lacks it, as stated. */
  static Result query(Database database, String sql, boolean rewritten) throws SQLException {
    try (Connection connection = database.connect();
        Prepared prepared = Prepared.of(connection, sql)) {
      assertThat(prepared.isRewritten())
          .as("whether the operator is in the plan of %s%n%s", sql, prepared.plan())
          .isEqualTo(rewritten);
      return prepared.run();
    }
  }

  static void assertAsStock(Database database, String sql, boolean rewritten) throws SQLException {
    query(database, sql, rewritten).assertSameAs(database.stock().query(sql));
  }

  Result askPostgresql(String sql) throws SQLException {
    return postgresql.query(sql.replace("pg.", ""));
  }
}
