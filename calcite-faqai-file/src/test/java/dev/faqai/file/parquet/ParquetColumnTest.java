// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import dev.faqai.table.ColumnVector;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.JulianFields;
import java.util.BitSet;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The stored types that DuckDB does not write, with values encoded as Parquet specifies. */
class ParquetColumnTest {
  /** Returns what becomes of one value, which the reader gives whichever getter is called. */
  private static ColumnVector read(String type, Object stored) {
    PrimitiveType primitive =
        MessageTypeParser.parseMessageType("message m { optional " + type + "; }")
            .getType(0)
            .asPrimitiveType();
    Collector collector = ParquetColumn.of("c", primitive).collector().apply(1);
    collector
        .store()
        .accept(Reflection.newProxy(ColumnReader.class, (proxy, method, arguments) -> stored), 0);
    return collector.finish().apply(new BitSet());
  }

  private static long readLong(String type, Object stored) {
    return ((ColumnVector.Longs) read(type, stored)).values()[0];
  }

  @Test
  void anInt96IsNanosecondsAndAJulianDay() {
    LocalDateTime time = LocalDateTime.parse("1955-11-05T06:15:00.123456789");
    ByteBuffer bytes =
        ByteBuffer.allocate(12)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putLong(time.toLocalTime().toNanoOfDay())
            .putInt((int) time.getLong(JulianFields.JULIAN_DAY));
    assertThat(readLong("int96 c", Binary.fromConstantByteArray(bytes.array())))
        .isEqualTo(time.toInstant(ZoneOffset.UTC).toEpochMilli());
  }

  @Test
  void timesOfEveryUnitBecomeMilliseconds() {
    assertThat(readLong("int32 c (TIME(MILLIS,true))", 1500)).isEqualTo(1500);
    assertThat(readLong("int64 c (TIME(NANOS,true))", 1_500_999_999L)).isEqualTo(1500);
    assertThat(readLong("int64 c (TIMESTAMP(MILLIS,true))", -1500L)).isEqualTo(-1500);
  }

  @Test
  void aDecimalInBytesIsBigEndianTwosComplement() {
    Binary minus258 = Binary.fromConstantByteArray(new byte[] {(byte) 0xfe, (byte) 0xfe});
    assertThat(readLong("fixed_len_byte_array(2) c (DECIMAL(4,2))", minus258)).isEqualTo(-258);
    assertThat(((ColumnVector.Boxed) read("binary c (DECIMAL(19,2))", minus258)).values())
        .containsExactly(new BigDecimal("-2.58"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ENUM", "JSON"})
  void enumsAndJsonAreText(String annotation) {
    assertThat(
            ((ColumnVector.Strings)
                    read("binary c (" + annotation + ")", Binary.fromString("true")))
                .dictionary())
        .containsExactly("true");
  }
}
