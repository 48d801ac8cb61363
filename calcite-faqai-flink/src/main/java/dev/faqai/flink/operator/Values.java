// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.exec.FaqAiException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Converts between Flink's internal values and the executor's. */
@API(status = API.Status.INTERNAL)
public final class Values {
  /** The executor holds a timestamp in a long, as microseconds. */
  public static final int MAX_TIMESTAMP_PRECISION = 6;

  private static final int THOUSAND = 1000;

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
    return value instanceof TimestampData timestamp ? micros(timestamp) : value;
  }

  private static Long micros(TimestampData timestamp) {
    if (timestamp.getNanoOfMillisecond() % THOUSAND != 0) {
      throw new FaqAiException(
          FaqAiException.Kind.OVERFLOW,
          "The timestamp "
              + timestamp
              + " has more digits than its type; declare it TIMESTAMP(9), or set faqaiMode to OFF");
    }
    return Math.multiplyExact(timestamp.getMillisecond(), THOUSAND)
        + timestamp.getNanoOfMillisecond() / THOUSAND;
  }

  static @Nullable Object toFlink(@Nullable Object value, LogicalType type) {
    if (value == null) {
      return null;
    }
    return switch (type.getTypeRoot()) {
      case FLOAT -> Float.valueOf(((Number) value).floatValue());
      case DECIMAL -> decimal((BigDecimal) value, (DecimalType) type);
      case CHAR, VARCHAR ->
          StringData.fromBytes(((String) value).getBytes(StandardCharsets.ISO_8859_1));
      case BINARY, VARBINARY -> ((String) value).getBytes(StandardCharsets.ISO_8859_1);
      case TIMESTAMP_WITHOUT_TIME_ZONE, TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          TimestampData.fromEpochMillis(
              Math.floorDiv((Long) value, THOUSAND),
              Math.floorMod((Long) value, THOUSAND) * THOUSAND);
      default -> value;
    };
  }

  private static DecimalData decimal(BigDecimal value, DecimalType type) {
    DecimalData decimal = DecimalData.fromBigDecimal(value, type.getPrecision(), type.getScale());
    if (decimal == null) {
      throw new FaqAiException(
          FaqAiException.Kind.OVERFLOW,
          "The total "
              + value.toPlainString()
              + " does not fit "
              + type
              + "; cast the aggregate's argument to DOUBLE");
    }
    return decimal;
  }
}
