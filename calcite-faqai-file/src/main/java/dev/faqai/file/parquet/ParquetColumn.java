// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.parquet;

import dev.faqai.file.source.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.text.Normalizer;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.EnumLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.JsonLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.StringLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * How one Parquet column becomes a SQL column.
 *
 * @param collector makes a collector for the given number of rows
 */
record ParquetColumn(Field field, IntFunction<Collector> collector) {
  private static final int LONG_DIGITS = 18;
  private static final int UNSIGNED_LONG_DIGITS = 20;
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;

  static ParquetColumn of(String name, PrimitiveType stored) {
    LogicalTypeAnnotation logical = stored.getLogicalTypeAnnotation();
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(
          stored, new Field(name, Field.Type.DECIMAL, decimal.getPrecision(), decimal.getScale()));
    }
    if (logical instanceof DateLogicalTypeAnnotation) {
      return longs(new Field(name, Field.Type.DATE), ColumnReader::getInteger);
    }
    if (logical instanceof TimeLogicalTypeAnnotation time) {
      return millis(stored, new Field(name, Field.Type.TIME, 3, 0), time.getUnit());
    }
    if (logical instanceof TimestampLogicalTypeAnnotation timestamp) {
      return millis(stored, new Field(name, Field.Type.TIMESTAMP, 3, 0), timestamp.getUnit());
    }
    boolean unsigned = logical instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    return switch (stored.getPrimitiveTypeName()) {
      case BOOLEAN ->
          longs(new Field(name, Field.Type.BOOLEAN), reader -> reader.getBoolean() ? 1 : 0);
      case INT32 ->
          longs(
              new Field(name, Field.Type.BIGINT),
              reader ->
                  unsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger());
      case INT64 ->
          unsigned
              ? boxed(
                  new Field(name, Field.Type.DECIMAL, UNSIGNED_LONG_DIGITS, 0),
                  reader -> new BigDecimal(Long.toUnsignedString(reader.getLong())))
              : longs(new Field(name, Field.Type.BIGINT), ColumnReader::getLong);
      case INT96 ->
          longs(
              new Field(name, Field.Type.TIMESTAMP, 3, 0),
              reader -> impalaMillis(reader.getBinary()));
      case FLOAT -> doubles(new Field(name, Field.Type.REAL), ColumnReader::getFloat);
      case DOUBLE -> doubles(new Field(name, Field.Type.DOUBLE), ColumnReader::getDouble);
      case BINARY, FIXED_LEN_BYTE_ARRAY -> binary(name, logical);
    };
  }

  private static ParquetColumn binary(String name, @Nullable LogicalTypeAnnotation logical) {
    if (logical instanceof StringLogicalTypeAnnotation
        || logical instanceof EnumLogicalTypeAnnotation
        || logical instanceof JsonLogicalTypeAnnotation) {
      return text(
          name, bytes -> Normalizer.normalize(bytes.toStringUsingUTF8(), Normalizer.Form.NFC));
    }
    if (logical instanceof UUIDLogicalTypeAnnotation) {
      return text(name, ParquetColumn::uuid);
    }
    return boxed(
        new Field(name, Field.Type.VARBINARY),
        reader -> new ByteString(reader.getBinary().getBytes()));
  }

  private static ParquetColumn decimal(PrimitiveType stored, Field field) {
    return switch (stored.getPrimitiveTypeName()) {
      case INT32 -> longs(field, ColumnReader::getInteger);
      case INT64 -> longs(field, ColumnReader::getLong);
      default ->
          field.precision() <= LONG_DIGITS
              ? longs(field, reader -> unscaled(reader).longValueExact())
              : boxed(field, reader -> new BigDecimal(unscaled(reader), field.scale()));
    };
  }

  private static BigInteger unscaled(ColumnReader reader) {
    return new BigInteger(reader.getBinary().getBytes());
  }

  private static ParquetColumn millis(
      PrimitiveType stored, Field field, LogicalTypeAnnotation.TimeUnit unit) {
    if (stored.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.INT32) {
      return longs(field, ColumnReader::getInteger);
    }
    long perMilli =
        switch (unit) {
          case MILLIS -> 1;
          case MICROS -> 1_000;
          case NANOS -> 1_000_000;
        };
    return longs(field, reader -> Math.floorDiv(reader.getLong(), perMilli));
  }

  /** Reads the timestamps of Impala, Hive and older Spark: nanoseconds, then a Julian day. */
  private static long impalaMillis(Binary value) {
    ByteBuffer bytes = ByteBuffer.wrap(value.getBytes()).order(ByteOrder.LITTLE_ENDIAN);
    long millisOfDay = Math.floorDiv(bytes.getLong(), 1_000_000);
    return TimeUnit.DAYS.toMillis(bytes.getInt() - JULIAN_DAY_OF_1970) + millisOfDay;
  }

  private static String uuid(Binary value) {
    ByteBuffer bytes = ByteBuffer.wrap(value.getBytes());
    return new UUID(bytes.getLong(), bytes.getLong()).toString();
  }

  private static ParquetColumn longs(Field field, ToLongFunction<ColumnReader> value) {
    return new ParquetColumn(field, rows -> Collector.longs(rows, value));
  }

  private static ParquetColumn doubles(Field field, ToDoubleFunction<ColumnReader> value) {
    return new ParquetColumn(field, rows -> Collector.doubles(rows, value));
  }

  private static ParquetColumn text(String name, Function<Binary, String> decode) {
    return new ParquetColumn(
        new Field(name, Field.Type.VARCHAR), rows -> Collector.strings(rows, decode));
  }

  private static ParquetColumn boxed(Field field, Function<ColumnReader, Object> value) {
    return new ParquetColumn(field, rows -> Collector.boxed(rows, value));
  }
}
