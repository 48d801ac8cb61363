// SPDX-License-Identifier: Apache-2.0
package dev.faqai.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Results as sorted text, in which equal numbers of any type look alike. */
public final class Rows {
  private static final MathContext DIGITS = new MathContext(12);

  private Rows() {}

  public static List<String> of(Connection connection, String sql) throws SQLException {
    return inOrder(connection, sql).stream().sorted().toList();
  }

  public static List<String> inOrder(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        Object[] row = new Object[result.getMetaData().getColumnCount()];
        for (int i = 0; i < row.length; i++) {
          row[i] = result.getObject(i + 1);
        }
        rows.add(text(row));
      }
      return rows;
    }
  }

  public static String plan(Connection connection, String sql) throws SQLException {
    return of(connection, "EXPLAIN PLAN FOR " + sql).get(0);
  }

  static String text(Object value) {
    if (value instanceof Object[] row) {
      return Stream.of(row).map(Rows::text).collect(Collectors.joining(", "));
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return new BigDecimal(number.toString(), DIGITS).stripTrailingZeros().toPlainString();
    }
    return String.valueOf(value);
  }
}
