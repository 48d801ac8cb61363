// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.Field;
import dev.faqai.file.source.ReadOptions.DateOrder;
import dev.faqai.table.ColumnVector;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Dates: DATE until one has a time of day, then TIMESTAMP. A time with an offset becomes UTC. */
final class DateColumn extends TypedColumn {
  private static final long MILLIS_PER_DAY = 86_400_000;
  private static final int ISO_DATE_LENGTH = "2025-03-04".length();
  private static final int ISO_TIMESTAMP_LENGTH = "2025-03-04 10:15:00".length();

  /** Two-digit years from this one on are in the 1900s, as in POSIX. */
  private static final int FIRST_SHORT_YEAR = 69;

  private static final String TIME = "(?:(?:T|,? +)(?<time>\\d.*))?";
  private static final Pattern NUMERIC =
      Pattern.compile(
          "(?<a>\\d{4}|\\d\\d?)(?<mark>[-/.])(?<b>\\d\\d?)\\k<mark>(?<c>\\d{4}|\\d\\d?)" + TIME);
  private static final List<Pattern> WITH_MONTH_NAME =
      List.of(
          Pattern.compile(
              "(?<day>\\d\\d?)[- ](?<month>[A-Za-z]{3,9})[-,. ] ?(?<year>\\d{4}|\\d\\d)" + TIME),
          Pattern.compile("(?<month>[A-Za-z]{3,9})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})" + TIME));

  final Convention<DateOrder> order;
  private final boolean orderGiven;
  private boolean hasTime;
  private boolean hasMillis;

  /** The last ISO date as the number yyyymmdd, and its day: neighbouring rows often share it. */
  private int lastDate = -1;

  private long lastDay;

  DateColumn(boolean keep, @Nullable DateOrder given) {
    super(keep);
    order = new Convention<>(DateOrder.class, given);
    orderGiven = given != null;
  }

  @Override
  boolean add(int row, Cell cell) {
    return addIso(row, cell) || addAnySpelling(row, cell);
  }

  /** Takes 2025-03-04 and 2025-03-04 10:15:00 without a regular expression. */
  private boolean addIso(int row, Cell cell) {
    char[] chars = cell.chars;
    int at = cell.start;
    boolean timed = cell.length() == ISO_TIMESTAMP_LENGTH;
    if ((!timed && cell.length() != ISO_DATE_LENGTH)
        || chars[at + 4] != '-'
        || chars[at + 7] != '-') {
      return false;
    }
    int century = twoDigits(chars, at, 99);
    int year = twoDigits(chars, at + 2, 99);
    int month = twoDigits(chars, at + 5, 12);
    int day = twoDigits(chars, at + 8, 31);
    if ((century | year | month | day) < 0) {
      return false;
    }
    int date = ((century * 100 + year) * 100 + month) * 100 + day;
    if (date != lastDate) {
      Long epochDay = epochDay(century * 100 + year, month, day);
      if (epochDay == null) {
        return false;
      }
      lastDate = date;
      lastDay = epochDay;
    }
    long seconds = 0;
    if (timed) {
      int hour = twoDigits(chars, at + 11, 23);
      int minute = twoDigits(chars, at + 14, 59);
      int second = twoDigits(chars, at + 17, 59);
      if ((hour | minute | second) < 0
          || (chars[at + 10] != ' ' && chars[at + 10] != 'T')
          || chars[at + 13] != ':'
          || chars[at + 16] != ':') {
        return false;
      }
      hasTime = true;
      seconds = (hour * 60L + minute) * 60 + second;
    }
    store(row, lastDay * MILLIS_PER_DAY + seconds * 1000);
    return true;
  }

  /** Returns -1 unless there are two digits that do not exceed the limit. */
  private static int twoDigits(char[] chars, int at, int limit) {
    int tens = chars[at] - '0';
    int units = chars[at + 1] - '0';
    int value = tens * 10 + units;
    return tens < 0 || units < 0 || units > 9 || value > limit ? -1 : value;
  }

  private boolean addAnySpelling(int row, Cell cell) {
    String text = cell.toString();
    Matcher numeric = NUMERIC.matcher(text);
    if (numeric.matches()) {
      return addDay(row, numericDay(numeric, cell), numeric.group("time"));
    }
    for (Pattern spelling : WITH_MONTH_NAME) {
      Matcher parts = spelling.matcher(text);
      if (parts.matches()) {
        Long day =
            epochDay(
                year(parts.group("year")),
                month(parts.group("month")),
                Integer.parseInt(parts.group("day")));
        return addDay(row, day, parts.group("time"));
      }
    }
    return false;
  }

  private @Nullable Long numericDay(Matcher parts, Cell cell) {
    String first = parts.group("a");
    String last = parts.group("c");
    int middle = Integer.parseInt(parts.group("b"));
    boolean dotted = parts.group("mark").equals(".");
    if (first.length() == 4) {
      // 2024.1.2 is more often a version than a date.
      boolean version = dotted && (last.length() < 2 || parts.group("b").length() < 2);
      return version ? null : epochDay(year(first), middle, Integer.parseInt(last));
    }
    // Likewise 1.2.10, and 10-11-12 is as often a code.
    boolean shortYear = last.length() != 4;
    if (last.length() == 1 || (shortYear && !orderGiven && !parts.group("mark").equals("/"))) {
      return null;
    }
    return order.read(
        cell,
        convention ->
            switch (convention) {
              case DMY -> epochDay(year(last), middle, Integer.parseInt(first));
              // Nobody who writes dots puts the month first.
              case MDY ->
                  dotted && !orderGiven
                      ? null
                      : epochDay(year(last), Integer.parseInt(first), middle);
              case YMD ->
                  first.length() == 2
                      ? epochDay(year(first), middle, Integer.parseInt(last))
                      : null;
            });
  }

  private boolean addDay(int row, @Nullable Long day, @Nullable String timeText) {
    TimeOfDay time = timeText == null ? new TimeOfDay(0, 0) : TimeOfDay.parse(timeText);
    if (day == null || time == null) {
      return false;
    }
    hasTime |= timeText != null;
    hasMillis |= time.millis() % 1000 != 0;
    store(row, day * MILLIS_PER_DAY + time.millis() - time.offsetMillis());
    return true;
  }

  private static int year(String digits) {
    int year = Integer.parseInt(digits);
    return digits.length() == 4 ? year : year + (year < FIRST_SHORT_YEAR ? 2000 : 1900);
  }

  /** Returns the number of the month whose English name starts so, or 0. */
  private static int month(String name) {
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, name, 0, name.length())) {
        return month.getValue();
      }
    }
    return 0;
  }

  private static @Nullable Long epochDay(int year, int month, int day) {
    if (year < 1
        || month < 1
        || month > 12
        || day < 1
        || day > Month.of(month).length(Year.isLeap(year))) {
      return null;
    }
    return LocalDate.of(year, month, day).toEpochDay();
  }

  @Override
  Field field(String name) {
    return hasTime
        ? new Field(name, Field.Type.TIMESTAMP, hasMillis ? 3 : 0, 0)
        : new Field(name, Field.Type.DATE);
  }

  @Override
  ColumnVector build(int rowCount) {
    long[] result = values.toArray(rowCount);
    if (!hasTime) {
      Arrays.setAll(result, row -> result[row] / MILLIS_PER_DAY);
    }
    return new ColumnVector.Longs(result, nulls(rowCount));
  }
}
