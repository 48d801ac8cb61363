// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import dev.faqai.file.source.ReadOptions;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.DataContexts;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;

/** Reads a file as a table, and collects the notes about it. */
public final class Tables {
  final List<String> notes = new ArrayList<>();
  final FileSchema schema;
  final FileTable table;

  Tables(Path file) {
    this(file, ReadOptions.DETECT);
  }

  Tables(Path file, ReadOptions options) {
    schema =
        new FileSchema(file.getParent(), List.of("t=" + file.getFileName()), options, notes::add);
    table = (FileTable) schema.getTableMap().get("t");
  }

  /** Returns "name TYPE" for each column, with the name in lower case. */
  List<String> types() {
    return table.getRowType(new JavaTypeFactoryImpl()).getFieldList().stream()
        .map(
            field ->
                field.getName().toLowerCase(Locale.ROOT) + " " + field.getType().getSqlTypeName())
        .toList();
  }

  /** Returns the rows in Calcite's internal form, without planning a query. */
  List<List<Object>> rows() {
    return table.scan(DataContexts.EMPTY).select(row -> Arrays.asList(row)).toList();
  }

  List<Object> column(int position) {
    return table.rows(DataContexts.EMPTY, List.of(position)).select(row -> row[0]).toList();
  }

  List<String> query(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:calcite:lex=JAVA")) {
      connection.unwrap(CalciteConnection.class).getRootSchema().add("files", schema);
      connection.setSchema("files");
      return query(connection, sql);
    }
  }

  static List<String> query(Connection connection, String sql) throws SQLException {
    List<String> lines = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        List<String> cells = new ArrayList<>();
        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
          cells.add(rows.getString(i));
        }
        lines.add(String.join("|", cells));
      }
    }
    return lines;
  }

  static int day(String date) {
    return (int) LocalDate.parse(date).toEpochDay();
  }

  static long millis(String timestamp) {
    return Instant.parse(timestamp + "Z").toEpochMilli();
  }

  public static void duckDb(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
