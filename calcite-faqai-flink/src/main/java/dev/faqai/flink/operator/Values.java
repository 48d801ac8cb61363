// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import static org.apache.flink.table.types.logical.utils.LogicalTypeChecks.getPrecision;
import static org.apache.flink.table.types.logical.utils.LogicalTypeChecks.getScale;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.LogicalType;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Converts between Flink's internal values and the executor's. */
final class Values {
  private Values() {}

  /** Bytes become the characters of a string, whose order is then Flink's order of the bytes. */
  static @Nullable Object toExecutor(@Nullable Object value) {
    if (value == null || value instanceof Long || value instanceof Integer) {
      return value;
    } else if (value instanceof Float number) {
      return number.doubleValue();
    } else if (value instanceof DecimalData decimal) {
      return decimal.toBigDecimal();
    } else if (value instanceof StringData text) {
      return new String(text.toBytes(), StandardCharsets.ISO_8859_1);
    } else if (value instanceof byte[] bytes) {
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }
    return value instanceof TimestampData timestamp ? (Object) Timestamps.encode(timestamp) : value;
  }

  static @Nullable Object toFlink(@Nullable Object value, LogicalType type) {
    if (value == null) {
      return null;
    }
    return switch (type.getTypeRoot()) {
      case FLOAT -> Float.valueOf(((Number) value).floatValue());
      case DECIMAL ->
          DecimalData.fromBigDecimal((BigDecimal) value, getPrecision(type), getScale(type));
      case CHAR, VARCHAR ->
          StringData.fromBytes(((String) value).getBytes(StandardCharsets.ISO_8859_1));
      case BINARY, VARBINARY ->
          value instanceof String text ? text.getBytes(StandardCharsets.ISO_8859_1) : value;
      case TIMESTAMP_WITHOUT_TIME_ZONE, TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          Timestamps.decode((Long) value);
      default -> value;
    };
  }
}
