// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.type.SqlTypeName;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Makes tables in DuckDB and copies them for Calcite, so that both see the same rows. */
final class DuckDbTables {
  private DuckDbTables() {}

  static Map<String, Table> create(Connection duckDb, String script) throws SQLException {
    Map<String, Table> tables = new LinkedHashMap<>();
    try (Statement statement = duckDb.createStatement()) {
      statement.execute(script);
      try (ResultSet names = statement.executeQuery("SHOW TABLES")) {
        while (names.next()) {
          tables.put(names.getString(1), copy(duckDb, names.getString(1)));
        }
      }
    }
    return tables;
  }

  private static Table copy(Connection duckDb, String name) throws SQLException {
    try (Statement statement = duckDb.createStatement();
        ResultSet result = statement.executeQuery("FROM \"" + name.replace("\"", "\"\"") + '"')) {
      ResultSetMetaData meta = result.getMetaData();
      List<RowTable.Column> columns = new ArrayList<>();
      for (int i = 1; i <= meta.getColumnCount(); i++) {
        SqlTypeName type = SqlTypeName.get(meta.getColumnTypeName(i).replaceFirst("\\(.*", ""));
        if (type == null) {
          throw new SQLException(
              "Calcite has no type %s; cast %s.%s"
                  .formatted(meta.getColumnTypeName(i), name, meta.getColumnName(i)));
        }
        columns.add(
            new RowTable.Column(
                meta.getColumnName(i), type, meta.getPrecision(i), meta.getScale(i)));
      }
      List<@Nullable Object[]> rows = new ArrayList<>();
      while (result.next()) {
        @Nullable Object[] row = new Object[columns.size()];
        for (int i = 0; i < row.length; i++) {
          row[i] = toInternal(result.getObject(i + 1));
        }
        rows.add(row);
      }
      return new RowTable(columns, rows);
    }
  }

  private static @Nullable Object toInternal(@Nullable Object value) {
    if (value instanceof LocalDate date) {
      return (int) date.toEpochDay();
    }
    if (value instanceof Timestamp timestamp) {
      return timestamp.toLocalDateTime().toInstant(ZoneOffset.UTC).toEpochMilli();
    }
    return value;
  }
}
