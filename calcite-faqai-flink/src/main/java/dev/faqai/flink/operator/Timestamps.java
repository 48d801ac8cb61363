// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.exec.FaqAiException;
import org.apache.flink.table.data.TimestampData;

/**
 * Timestamps as longs in the same order, which the executor compares but never computes with.
 *
 * <p>A long has no room for nanoseconds in all ten thousand years. Yet sources do not cut values to
 * their type, and Flink compares all the digits of a TIMESTAMP(6). So the longs count nanoseconds
 * near the epoch, and microseconds beyond.
 */
final class Timestamps {
  private static final int THOUSAND = 1000;
  private static final int MILLION = 1_000_000;

  /** From the year 1717 to 2223. */
  private static final long NEAR_MILLIS = 8_000_000_000_000L;

  private static final long NEAR_NANOS = NEAR_MILLIS * MILLION;

  private Timestamps() {}

  static long encode(TimestampData timestamp) {
    long millis = timestamp.getMillisecond();
    int nanos = timestamp.getNanoOfMillisecond();
    if (-NEAR_MILLIS <= millis && millis < NEAR_MILLIS) {
      return millis * MILLION + nanos;
    } else if (nanos % THOUSAND != 0) {
      throw new FaqAiException(
          FaqAiException.Kind.OVERFLOW,
          "The timestamp "
              + timestamp
              + " has more digits than its type; declare it TIMESTAMP(9), or set faqaiMode to OFF");
    }
    int sign = Long.signum(millis);
    long micros = Math.multiplyExact(millis - sign * NEAR_MILLIS, THOUSAND) + nanos / THOUSAND;
    return Math.addExact(sign * NEAR_NANOS, micros);
  }

  static TimestampData decode(long code) {
    if (-NEAR_NANOS <= code && code < NEAR_NANOS) {
      return TimestampData.fromEpochMillis(
          Math.floorDiv(code, MILLION), Math.floorMod(code, MILLION));
    }
    int sign = Long.signum(code);
    long micros = code - sign * NEAR_NANOS;
    return TimestampData.fromEpochMillis(
        sign * NEAR_MILLIS + Math.floorDiv(micros, THOUSAND),
        Math.floorMod(micros, THOUSAND) * THOUSAND);
  }
}
