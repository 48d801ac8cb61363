// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.base.Splitter;
import dev.faqai.sqltests.support.Field;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;

/** The columns that every generated table has, with the values at the ends of their types. */
enum Column {
  /** Determines the row: only copies of a row share it. */
  ID("id INTEGER NOT NULL", ""),
  K("k INTEGER", "-2147483648, 2147483647"),
  J("j BIGINT NOT NULL", "-9223372036854775808, 9223372036854775807, 4294967296"),
  TINY("tiny TINYINT", "-128, -127, 126, 127"),
  SMALL("small SMALLINT", "-32768, 32766, 32767, 200"),
  X("x INTEGER", "-2147483648, -2147483647, 2147483646, 2147483647, 1073741824, 16777217"),
  Y("y INTEGER", "-2147483648, 2147483647, -1073741824, 46341"),
  N("n INTEGER NOT NULL", "-2147483648, 2147483647, 2000000000"),
  BIG(
      "big BIGINT",
      "-9223372036854775808, -9223372036854775807, 9223372036854775806, 9223372036854775807,"
          + " 9007199254740992, 9007199254740993, 4611686018427387904, 3037000500"),
  PRICE("price DECIMAL(8, 2)", "-999999.99, 999999.99, 0.01"),
  FINE("fine DECIMAL(19, 4)", "-999999999999999.9999, 999999999999999.9999, 922337203685477.5808"),
  /** Quarters, whose sums are exact. */
  R("r REAL", "-3.4028235e38, 3.4028235e38, 1.4e-45, 16777216, -0.0, NaN, Infinity, -Infinity"),
  /** Quarters, whose sums are exact. */
  D("d DOUBLE", "1e18, -1e18, 1e-17, 9007199254740992, 9.223372036854776e18, -0.0"),
  /** Tenths, whose sums round. */
  E(
      "e DOUBLE",
      "-1.7976931348623157e308, 1.7976931348623157e308, 4.9e-324, NaN, Infinity, -Infinity"),
  D1("d1 DATE", "0001-01-01, 1969-12-31, 9999-12-31"),
  D2("d2 DATE", "0001-01-01, 1970-01-01, 9999-12-31"),
  TM("tm TIME", "00:00:00, 23:59:59"),
  TS1("ts1 TIMESTAMP", "0001-01-01 00:00:00, 1969-12-31 23:59:59, 9999-12-31 23:59:59"),
  TS2("ts2 TIMESTAMP", "0001-01-01 00:00:00, 1970-01-01 00:00:00, 9999-12-31 23:59:59"),
  HRS("hrs INTERVAL HOUR", "-99, 99"),
  MOS("mos INTERVAL MONTH", "-99, 99"),
  S("s VARCHAR", "'', ' ', 'a ', '\uff5e', '\ud83d\ude00', '\u00e9', 'aaaaaaaaab', 'aaaaaaaaaa'"),
  CODE("code CHAR(2)", "'  ', 'a ', '~~'"),
  FLAG("flag BOOLEAN", "");

  private static final List<String> WORDS =
      List.of("a", "B", "ab", "b", "Ba", "c", "abc", "Z", "z");

  /** Near the end of a month in a leap year, where adding months is not strictly monotone. */
  private static final int FIRST_DAY = (int) LocalDate.of(2024, 1, 29).toEpochDay();

  private static final long HOUR = 3_600_000;

  private final Field field;
  private final List<Object> extremes;

  Column(String declaration, String extremes) {
    this.field = Field.parse(declaration);
    this.extremes =
        Splitter.on(", ").omitEmptyStrings().splitToStream(extremes).map(field::valueOf).toList();
  }

  static List<Field> fields() {
    return Stream.of(values()).map(Column::field).toList();
  }

  Field field() {
    return field;
  }

  List<Object> extremes() {
    return extremes;
  }

  /** Returns one of about {@code spread} values, in Calcite's internal form. */
  Object ordinary(Dice dice, int spread) {
    int step = dice.between(-spread / 3, spread - spread / 3);
    return switch (this) {
      case ID, X, Y, N -> step;
      case K -> dice.below(2 + spread / 8);
      case J -> (long) dice.below(2 + spread / 4);
      case TINY -> (byte) (step % 7);
      case SMALL -> (short) (step % 30);
      case BIG -> (long) step;
      case PRICE -> BigDecimal.valueOf(step * 100L + dice.oneOf(0, 0, 25, 50, 99), 2);
      case FINE -> BigDecimal.valueOf(step * 10_000L + dice.oneOf(0, 0, 1, 5000), 4);
      case R -> step + dice.below(4) / 4f;
      case D -> step + dice.below(4) / 4d;
      case E -> step / 10d;
      case D1, D2 -> FIRST_DAY + step + dice.oneOf(0, 0, 0, 30);
      case TM -> (int) (12 * HOUR + step % 12 * HOUR / 2);
      case TS1, TS2 ->
          (FIRST_DAY * 24L + step * dice.oneOf(1, 1, 12)) * HOUR + dice.oneOf(0, 0, 1) * 90_000;
      case HRS -> step % 24 * HOUR;
      case MOS -> step % 3;
      case S -> WORDS.get(Math.floorMod(step, WORDS.size())) + (spread > 50 ? step : "");
      case CODE -> dice.oneOf("aa", "ab", "Ba", "zz");
      case FLAG -> dice.percent(50);
    };
  }

  @Override
  public String toString() {
    return field.name();
  }
}
