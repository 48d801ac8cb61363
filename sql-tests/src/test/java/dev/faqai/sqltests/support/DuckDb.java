// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** An embedded DuckDB, the referee where stock Calcite is wrong or too slow. */
public final class DuckDb implements AutoCloseable {
  private final Connection connection = DriverManager.getConnection("jdbc:duckdb:");

  public DuckDb() throws SQLException {
    execute("SET threads = 1");
  }

  /** Copies tables, replacing any of the same name. */
  public void load(Map<String, TestTable> tables) throws SQLException {
    for (Map.Entry<String, TestTable> entry : tables.entrySet()) {
      load(entry.getKey(), entry.getValue());
    }
  }

  private void load(String name, TestTable table) throws SQLException {
    List<Field> fields = table.fields();
    execute("CREATE OR REPLACE TABLE staging(%s)".formatted(list(fields, f -> f.name() + " TEXT")));
    try (DuckDBAppender appender =
        connection.unwrap(DuckDBConnection.class).createAppender("staging")) {
      for (Object[] row : table.rows()) {
        appender.beginRow();
        for (int i = 0; i < row.length; i++) {
          boolean isText = row[i] == null || row[i] instanceof String;
          appender.append(isText ? (String) row[i] : fields.get(i).format(row[i]));
        }
        appender.endRow();
      }
    }
    execute(
        "CREATE OR REPLACE TABLE %s AS SELECT %s FROM staging"
            .formatted(name, list(fields, field -> typed(field) + " AS " + field.name())));
  }

  private static String typed(Field field) {
    return field.isInterval()
        ? "to_%ss(CAST(%s AS INTEGER))".formatted(field.type().getStartUnit(), field.name())
        : "CAST(%s AS %s)".formatted(field.name(), field.typeText());
  }

  private static String list(List<Field> fields, Function<Field, String> text) {
    return fields.stream().map(text).collect(Collectors.joining(", "));
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  public Result query(String sql, Object... parameters) throws SQLException {
    try (Prepared prepared = new Prepared(connection.prepareStatement(sql), "")) {
      return prepared.run(parameters);
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
