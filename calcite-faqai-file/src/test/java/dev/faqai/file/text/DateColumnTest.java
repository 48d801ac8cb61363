// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.file.source.Field;
import dev.faqai.file.source.ReadOptions.DateOrder;
import dev.faqai.table.ColumnVector;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DateColumnTest {
  @ParameterizedTest
  @ValueSource(strings = {"uuuu-MM-dd", "uuuu/M/d", "d.M.uuuu", "d MMM uuuu", "MMMM d, uuuu"})
  void everyDayAroundTheTurnsOfCenturiesIsThatOfTheCalendar(String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    long[] days =
        IntStream.of(1, 1900, 1969, 2000, 9999)
            .mapToLong(year -> LocalDate.of(year, 1, 1).toEpochDay())
            .flatMap(first -> LongStream.range(first, first + 365))
            .toArray();
    DateColumn column = new DateColumn(true, null);
    for (int row = 0; row < days.length; row++) {
      column.add(row, Cell.of(format.format(LocalDate.ofEpochDay(days[row]))));
    }
    assertThat(((ColumnVector.Longs) column.build(days.length)).values()).isEqualTo(days);
  }

  @ParameterizedTest
  @CsvSource({
    "DMY, 01/02/68, 2068-02-01",
    "DMY, 01/02/69, 1969-02-01",
    "DMY, 10-11-12, 2012-11-10",
    "MDY, 10.11.12, 2012-10-11",
    "YMD, 10/11/12, 2010-11-12",
    "MDY, 2010-11-12, 2010-11-12"
  })
  void aGivenOrderReadsShortYearsAs1969To2068(DateOrder order, String text, LocalDate day) {
    DateColumn column = new DateColumn(true, order);
    assertThat(column.add(0, Cell.of(text))).isTrue();
    assertThat(((ColumnVector.Longs) column.build(1)).values()).containsExactly(day.toEpochDay());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1900-02-29",
        "2025-00-10",
        "2025-13-01",
        "0000-01-01",
        "2025-01-0:",
        "31 Apr 2025",
        "1 Foo 2025",
        "2025-01/02",
        "2025-01-02 24:00:00",
        "2025-01-02x10:00:00"
      })
  void whatTheCalendarLacksIsRefused(String text) {
    assertThat(new DateColumn(true, null).add(0, Cell.of(text))).isFalse();
  }

  @Test
  void anOffsetCanMoveATimestampIntoAnotherYear() {
    String text = "1970-01-01T00:30:00.5+01:00";
    DateColumn column = new DateColumn(true, null);
    column.add(0, Cell.of(text));
    assertThat(column.field("t")).isEqualTo(new Field("t", Field.Type.TIMESTAMP, 3, 0));
    assertThat(((ColumnVector.Longs) column.build(1)).values())
        .containsExactly(OffsetDateTime.parse(text).toInstant().toEpochMilli());
  }
}
