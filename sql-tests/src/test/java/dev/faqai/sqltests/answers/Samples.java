// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.answers;

import com.google.common.collect.Maps;
import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.TestTable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The tables of the scripts and of the manual's examples: 40 repeatable rows each. */
final class Samples {
  private static final int ROWS = 40;
  private static final int FIRST_DAY = (int) LocalDate.of(2025, 1, 1).toEpochDay();
  private static final long MILLIS_PER_HOUR = 3_600_000;

  private static final Map<String, String> COLUMNS =
      Map.ofEntries(
          Map.entry(
              "flights",
              "departure TIMESTAMP, delay, distance, origin VARCHAR, destination VARCHAR"),
          Map.entry(
              "events", "id NOT NULL, account, ts TIMESTAMP, kind VARCHAR, amount DECIMAL(12, 2)"),
          Map.entry("contracts", "id NOT NULL, region VARCHAR, opened DATE, closed DATE, fee"),
          Map.entry("days", "d DATE"),
          Map.entry("logins", "d DATE, who"),
          Map.entry("hotels", "id NOT NULL, price, distance"),
          Map.entry("scores", "id NOT NULL, score DOUBLE"),
          Map.entry("genes", "id NOT NULL, chrom VARCHAR, lo, hi"),
          Map.entry("fragments", "chrom VARCHAR, lo, hi"),
          Map.entry("edges", "src, dst, ts"),
          Map.entry("a", "id NOT NULL, k, x, y, v"),
          Map.entry("b", "id NOT NULL, k, x, y, v"),
          Map.entry("c", "id NOT NULL, k, x, y, v"));

  private Samples() {}

  static Map<String, TestTable> tables() {
    return Maps.transformEntries(COLUMNS, Samples::table);
  }

  private static TestTable table(String name, String declarations) {
    List<Field> fields = Field.parseAll(declarations);
    Random random = new Random(name.hashCode());
    List<Object[]> rows = new ArrayList<>();
    for (int id = 0; id < ROWS; id++) {
      Object[] row = new Object[fields.size()];
      for (int i = 0; i < row.length; i++) {
        Field field = fields.get(i);
        boolean isKey = field.name().equals("id") || name.equals("days");
        row[i] = value(field, isKey ? id : random.nextInt(100), i == 0 ? null : row[i - 1]);
      }
      rows.add(row);
    }
    return new TestTable(fields, rows);
  }

  /** Returns a value for a number below 100. The end of a range follows its start. */
  private static Object value(Field field, int number, Object previous) {
    return switch (field.name()) {
      case "origin", "destination" -> List.of("JFK", "LAX", "ORD").get(number % 3);
      case "kind" -> List.of("visit", "cart", "sale").get(number % 3);
      case "region" -> List.of("east", "north", "west").get(number % 3);
      case "chrom" -> "chr" + (1 + number % 2);
      case "k", "account" -> number % 4;
      case "src", "dst", "who" -> number % 7;
      case "hi" -> (Integer) previous + 1 + number / 4;
      case "closed" -> number % 5 == 0 ? null : (Object) ((Integer) previous + 1 + number / 3);
      case "y" -> number % 10 == 0 ? null : (Object) number;
      default ->
          switch (field.type()) {
            case DATE -> FIRST_DAY + number;
            case TIMESTAMP -> (FIRST_DAY * 24L + number) * MILLIS_PER_HOUR;
            case DECIMAL -> BigDecimal.valueOf(number * 101L, 2);
            case DOUBLE -> number / 4d;
            default -> number;
          };
    };
  }
}
