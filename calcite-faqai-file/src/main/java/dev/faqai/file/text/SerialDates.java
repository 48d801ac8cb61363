// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.table.ColumnVector;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Spots dates that a spreadsheet has exported as its own count of days, such as 45720. */
final class SerialDates {
  private static final Pattern DATE_NAME =
      Pattern.compile("(?i)date|day|time|created|updated|_at$");

  /** The counts for 1970-01-01 and 2070-01-01. */
  private static final int FIRST = 25_569;

  private static final int LAST = 62_094;

  private SerialDates() {}

  static boolean suspected(String name, ColumnVector column) {
    if (!DATE_NAME.matcher(name).find()) {
      return false;
    }
    if (column instanceof ColumnVector.Longs longs) {
      return IntStream.range(0, longs.values().length)
          .allMatch(row -> longs.nulls().get(row) || inRange((double) longs.values()[row]));
    }
    return column instanceof ColumnVector.Doubles doubles
        && IntStream.range(0, doubles.values().length)
            .allMatch(row -> doubles.nulls().get(row) || inRange(doubles.values()[row]));
  }

  private static boolean inRange(double value) {
    return value >= FIRST && value < LAST;
  }
}
