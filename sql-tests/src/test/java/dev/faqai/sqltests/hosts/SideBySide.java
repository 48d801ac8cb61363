// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.SourceMeter;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;

/** Runs a query on the driver and on stock Calcite, each on a connection that a host has set up. */
record SideBySide(Database database, Consumer<SchemaPlus> setUp, SourceMeter meter) {
  SideBySide(Database database, Consumer<SchemaPlus> setUp) {
    this(database, setUp, new SourceMeter());
  }

  SideBySide(Database database) {
    this(database, root -> {});
  }

  /** What one side did. Values are compared as text, so that every digit counts. */
  record Run(String plan, List<String> rows, long rowsRead) {}

  SideBySide with(String property, Object value) {
    return new SideBySide(database.with(property, value), setUp, meter);
  }

  /** Asserts stock's rows from a plan with the operator, and returns our run. */
  Run rewrites(String sql, Object... parameters) throws SQLException {
    Run stock = run(database.stock(), sql, parameters);
    Run ours = run(database, sql, parameters);
    assertThat(ours.plan).as(sql).contains(Prepared.OPERATOR);
    assertThat(ours.rows).as(ours.plan).isEqualTo(stock.rows);
    return ours;
  }

  /** As {@link #rewrites}, and that no more rows are read than stock reads. */
  Run rewritesAndReadsNoMore(String sql, Object... parameters) throws SQLException {
    Run ours = rewrites(sql, parameters);
    assertThat(ours.rowsRead)
        .as(ours.plan)
        .isLessThanOrEqualTo(run(database.stock(), sql, parameters).rowsRead);
    return ours;
  }

  /** Asserts stock's rows from stock's plan, and a reason with some words in it. */
  Run declines(String sql, String reason, Object... parameters) throws SQLException {
    Run stock = run(database.stock(), sql, parameters);
    Run ours = run(database, sql, parameters);
    assertThat(ours.plan).as(sql).isEqualTo(stock.plan);
    assertThat(ours.rows).isEqualTo(stock.rows);
    assertThat(reasons(sql)).anyMatch(given -> given.contains(reason));
    return ours;
  }

  List<String> reasons(String sql) throws SQLException {
    try (Connection connection = connect(database)) {
      return FaqAiExplainer.reasons(connection, sql);
    }
  }

  Connection connect(Database side) throws SQLException {
    Connection connection = side.connect();
    setUp.accept(connection.unwrap(CalciteConnection.class).getRootSchema());
    return connection;
  }

  Run run(Database side, String sql, Object... parameters) throws SQLException {
    try (Connection connection = connect(side);
        Prepared prepared = Prepared.of(connection, sql)) {
      for (int i = 0; i < parameters.length; i++) {
        prepared.statement().setObject(i + 1, parameters[i]);
      }
      meter.reset();
      List<String> rows = lines(prepared.statement().executeQuery());
      return new Run(prepared.plan(), rows, meter.usage().rows());
    }
  }

  /** Reads and closes a result, and returns its rows in the order of their text. */
  static List<String> lines(ResultSet result) throws SQLException {
    List<String> lines = new ArrayList<>();
    try (result) {
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          Object value = result.getObject(i);
          row.add(
              value instanceof BigDecimal number
                  ? number.stripTrailingZeros().toPlainString()
                  : value);
        }
        lines.add(row.toString());
      }
    }
    return lines.stream().sorted().toList();
  }
}
