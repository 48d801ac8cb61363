// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import dev.faqai.table.ColumnVector;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Collects one column of a result. Only decimals are boxed; types without an order become text. */
final class ColumnReader {
  private final int column;
  private final Form form;
  private final LongStream.Builder numbers = LongStream.builder();
  private final BitSet nulls = new BitSet();
  private final List<@Nullable BigDecimal> decimals = new ArrayList<>();
  private final Map<String, Integer> dictionary = new LinkedHashMap<>();
  private int size;

  ColumnReader(RelDataTypeField field) {
    column = field.getIndex() + 1;
    form = form(field.getType());
  }

  private static Form form(RelDataType type) {
    if (SqlTypeUtil.isBoolean(type)) {
      return Form.BOOLEAN;
    } else if (SqlTypeUtil.isApproximateNumeric(type)) {
      return Form.FLOATING;
    } else if (SqlTypeUtil.isIntType(type)
        || SqlTypeUtil.isDatetime(type)
        || SqlTypeUtil.isInterval(type)) {
      return Form.WHOLE;
    }
    return SqlTypeUtil.isNumeric(type) ? Form.DECIMAL : Form.TEXT;
  }

  void read(ResultSet row) throws SQLException {
    switch (form) {
      case BOOLEAN -> numbers.add(row.getBoolean(column) ? 1 : 0);
      case WHOLE -> numbers.add(row.getLong(column));
      case FLOATING -> numbers.add(Double.doubleToRawLongBits(row.getDouble(column)));
      case DECIMAL -> decimals.add(row.getBigDecimal(column));
      case TEXT -> {
        String text = row.getString(column);
        numbers.add(text == null ? -1 : dictionary.computeIfAbsent(text, key -> dictionary.size()));
      }
    }
    if (row.wasNull()) {
      nulls.set(size);
    }
    size++;
  }

  ColumnVector finish() {
    LongStream values = numbers.build();
    return switch (form) {
      case BOOLEAN, WHOLE -> new ColumnVector.Longs(values.toArray(), nulls);
      case FLOATING ->
          new ColumnVector.Doubles(values.mapToDouble(Double::longBitsToDouble).toArray(), nulls);
      case DECIMAL -> new ColumnVector.Boxed(decimals.toArray());
      case TEXT ->
          new ColumnVector.Strings(
              values.mapToInt(code -> (int) code).toArray(),
              dictionary.keySet().toArray(String[]::new));
    };
  }

  private enum Form {
    BOOLEAN,
    WHOLE,
    FLOATING,
    DECIMAL,
    TEXT
  }
}
