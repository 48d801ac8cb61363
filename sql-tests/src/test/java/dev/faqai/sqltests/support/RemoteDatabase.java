// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.schema.Schema;
import org.apache.commons.dbcp2.BasicDataSource;

/** A database for Calcite's JDBC adapter to read, with a connection of the test's own. */
public final class RemoteDatabase implements AutoCloseable {
  /** A query that waits this long for a connection is waiting for itself. */
  private static final Duration DEADLOCK = Duration.ofSeconds(20);

  private final String url;
  private final String user;
  private final String password;
  private final BasicDataSource source;
  private final Connection connection;

  RemoteDatabase(String url, String user, String password) throws SQLException {
    this.url = url;
    this.user = user;
    this.password = password;
    this.source = pool(-1);
    this.connection = source.getConnection();
  }

  /** Returns an empty HSQLDB in this process, which is dropped with its last connection. */
  public static RemoteDatabase hsqldb() throws SQLException {
    return new RemoteDatabase("jdbc:hsqldb:mem:" + UUID.randomUUID() + ";shutdown=true", "SA", "");
  }

  /** Returns a pool without a limit, which is closed with this object. */
  public DataSource dataSource() {
    return source;
  }

  /** Returns a new pool of at most so many connections, or of any number if that is negative. */
  public BasicDataSource pool(int connections) {
    BasicDataSource pool = new BasicDataSource();
    pool.setUrl(url);
    pool.setUsername(user);
    pool.setPassword(password);
    pool.setMaxTotal(connections);
    // The pool that comes with Calcite 1.36 takes no Duration.
    pool.setMaxWaitMillis(DEADLOCK.toMillis());
    pool.setTestOnBorrow(false);
    return pool;
  }

  /** Returns the adapter's schema over a data source, for any root schema to add by that name. */
  public static Schema schema(String name, DataSource source) {
    return JdbcSchema.create(
        CalciteSchema.createRootSchema(false).plus(), name, source, null, null);
  }

  public void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Returns the database's own answer. */
  public Result query(String sql) throws SQLException {
    try (Prepared prepared = new Prepared(connection.prepareStatement(sql), "")) {
      return prepared.run();
    }
  }

  /** Creates an empty table, replacing any of the same name. */
  public void create(String table, List<Field> fields) throws SQLException {
    execute("DROP TABLE IF EXISTS " + table);
    execute(
        fields.stream()
            .map(RemoteDatabase::declaration)
            .collect(Collectors.joining(", ", "CREATE TABLE " + table + " (", ")")));
  }

  private static String declaration(Field field) {
    String type =
        switch (field.type()) {
          case TINYINT -> "SMALLINT";
          case DOUBLE -> "DOUBLE PRECISION";
          case VARCHAR -> "VARCHAR(100)";
          default -> field.typeText();
        };
    return field.name() + " " + type + (field.nullable() ? "" : " NOT NULL");
  }

  /** Replaces the rows of a table. */
  public void fill(String name, TestTable table) throws SQLException {
    List<Field> fields = table.fields();
    execute("DELETE FROM " + name);
    String marks = String.join(", ", Collections.nCopies(fields.size(), "?"));
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO %s VALUES (%s)".formatted(name, marks))) {
      for (Object[] row : table.rows()) {
        for (int i = 0; i < row.length; i++) {
          insert.setObject(i + 1, fields.get(i).toJdbc(row[i]));
        }
        insert.executeUpdate();
      }
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
    source.close();
  }
}
