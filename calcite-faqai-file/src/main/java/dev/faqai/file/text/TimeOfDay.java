// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A time as people write it: 9:05, 09:05:30.250, 9:05 PM or 09:05:30+02:00.
 *
 * @param millis milliseconds since midnight; finer digits are cut off, as Calcite has no room
 * @param offsetMillis how far the time is ahead of UTC
 */
record TimeOfDay(int millis, int offsetMillis) {
  private static final Pattern SPELLING =
      Pattern.compile(
          "(?i)(?<hour>\\d\\d?):(?<minute>[0-5]\\d)(?::(?<second>[0-5]\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?:["
              + " \u202f]?(?<half>[AP])M)?"
              + " ?(?:Z|UTC|GMT|(?<hours>[-+][01]\\d)(?::?(?<minutes>[0-5]\\d))?)?");

  static @Nullable TimeOfDay parse(String text) {
    Matcher parts = SPELLING.matcher(text);
    if (!parts.matches()) {
      return null;
    }
    int hour = number(parts.group("hour"));
    String half = parts.group("half");
    if (hour > (half == null ? 23 : 12)) {
      return null;
    }
    if (half != null) {
      hour = hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
    }
    int seconds = (hour * 60 + number(parts.group("minute"))) * 60 + number(parts.group("second"));
    String fraction = Objects.requireNonNullElse(parts.group("fraction"), "") + "000";
    String hours = Objects.requireNonNullElse(parts.group("hours"), "0");
    int offsetMinutes =
        number(hours) * 60 + (hours.startsWith("-") ? -1 : 1) * number(parts.group("minutes"));
    return new TimeOfDay(seconds * 1000 + number(fraction.substring(0, 3)), offsetMinutes * 60_000);
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
