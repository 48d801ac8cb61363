// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import dev.faqai.apps.Tables;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;

/** Small tables full of ties, and the rows of their joins as plain vectors. */
final class Samples {
  private Samples() {}

  /**
   * Tables a, b, c and d of the given size. Keys k and j have two values, x and level few, v and ts
   * many; n has NULLs.
   */
  static Tables tables(long seed, int size) {
    Random random = new Random(seed);
    Tables tables = new Tables();
    for (String name : List.of("a", "b", "c", "d")) {
      tables.add(
          name,
          "id INTEGER, k INTEGER, j VARCHAR, x INTEGER, v DOUBLE, m DECIMAL, level INTEGER, t"
              + " VARCHAR, flag BOOLEAN, n INTEGER, ts TIMESTAMP",
          size,
          id -> {
            int x = random.nextInt(5);
            return Tables.row(
                id,
                random.nextInt(2),
                "j" + random.nextInt(2),
                x,
                x + 2 * random.nextGaussian(),
                BigDecimal.valueOf(10L * random.nextInt(6), 2),
                1 + (x + random.nextInt(4)) / 2,
                List.of("red", "it's", "blue").get(random.nextInt(3)),
                random.nextBoolean(),
                random.nextInt(5) == 0 ? null : random.nextInt(4),
                1_700_000_000_000L + 600_000L * random.nextInt(12));
          });
    }
    return tables;
  }

  static List<Map<String, Object>> complete(List<Map<String, Object>> rows) {
    return rows.stream().filter(row -> !row.containsValue(null)).toList();
  }

  static double[] vector(Map<String, Object> row, Collection<String> features) {
    return features.stream().mapToDouble(feature -> value(row, feature)).toArray();
  }

  static double value(Map<String, Object> row, String feature) {
    String[] parts = feature.split("=");
    Object value = row.get(parts[0]);
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    return value.equals(parts.length > 1 ? parts[1] : true) ? 1 : 0;
  }

  /** The losses as the paper defines them, with its errata applied. */
  static double loss(LinearKind kind, double parameter, double y, double f, List<Object> classes) {
    double r = y - f;
    return switch (kind) {
      case HUBER ->
          Math.abs(r) <= parameter
              ? r * r / 2
              : parameter * Math.abs(r) - parameter * parameter / 2;
      case SVR -> Math.max(0, Math.abs(r) - parameter);
      case QUANTILE -> parameter * Math.max(0, r) + (1 - parameter) * Math.max(0, -r);
      case SVM -> Math.max(0, 1 - y * f);
      case ORDINAL ->
          LongStream.rangeClosed((Long) classes.get(0), (Long) classes.get(1))
              .mapToDouble(t -> t == y ? 0 : Math.max(0, t < y ? 1 - f + t : 1 + f - t))
              .sum();
    };
  }
}
