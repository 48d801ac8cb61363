// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A column of a result, and how its values are spelled in every format. */
record ResultColumn(String label, int jdbcType) {
  /** Within these bounds a double is printed without an exponent. */
  private static final double SMALLEST_PLAIN = 1e-6;

  private static final double LARGEST_PLAIN = 1e16;

  boolean isNumber() {
    return switch (jdbcType) {
      case Types.TINYINT,
          Types.SMALLINT,
          Types.INTEGER,
          Types.BIGINT,
          Types.DECIMAL,
          Types.NUMERIC,
          Types.REAL,
          Types.FLOAT,
          Types.DOUBLE ->
          true;
      default -> false;
    };
  }

  /** Returns the value of the current row. Dates pass through no time zone. */
  @Nullable String text(ResultSet row, int position) throws SQLException {
    if (!isNumber()) {
      return row.getString(position);
    }
    Object value = row.getObject(position);
    if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    }
    if (value instanceof Double || value instanceof Float) {
      double size = Math.abs(((Number) value).doubleValue());
      String text = value.toString();
      if (text.contains("E") && size >= SMALLEST_PLAIN && size < LARGEST_PLAIN) {
        String plain = new BigDecimal(text).stripTrailingZeros().toPlainString();
        return plain.contains(".") ? plain : plain + ".0";
      }
    }
    return value == null ? null : value.toString();
  }
}
