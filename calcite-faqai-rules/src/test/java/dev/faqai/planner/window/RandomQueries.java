// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;

/** Random queries of the forms that can be lowered, in SQL that Calcite and DuckDB both take. */
final class RandomQueries {
  private static final List<String> ONE_END =
      List.of(
          "a.x ? b.y",
          "b.y ? a.x + 1",
          "a.d ? b.n",
          "a.s ? b.s",
          "a.ts ? b.ts + INTERVAL '2' HOUR",
          "a.x + b.y ? 7",
          "2 * a.n - a.x ? 3 * (b.n - a.v)",
          "(b.y IS NULL OR a.x ? b.y)",
          "(a.y IS NULL OR a.k = 1 OR b.x ? a.y)",
          "a.x <? b.x AND a.y <? b.x",
          "a.x >? b.x AND (b.y IS NULL OR a.x >? b.y)");

  private static final List<String> TWO_ENDS =
      List.of(
          "a.x BETWEEN b.x AND b.y",
          "b.x BETWEEN a.x AND a.y",
          "b.x <? a.v AND a.v <? b.y",
          "a.x <? b.n AND b.n <? a.y",
          "b.x <? a.x AND (b.y IS NULL OR a.x <? b.y)",
          "(b.x IS NULL OR b.x <? a.x) AND (b.y IS NULL OR a.x <? b.y)",
          "(a.x IS NULL OR a.x <? b.x) AND (a.y IS NULL OR b.x <? a.y)",
          "ABS(a.x - b.x) <? 2",
          "ABS(a.n - b.n) <? a.k",
          "ABS(a.d - b.d) <? 1.5",
          "a.x - b.y BETWEEN -1 AND 3",
          "b.x >? a.x AND b.x - a.x <? 3",
          "a.x <? b.x + 2 AND b.x <? a.x + 1",
          "b.ts <? a.ts AND b.ts >? a.ts - INTERVAL '3' HOUR",
          "a.ts <? b.ts + INTERVAL '1' HOUR AND b.ts <? a.ts + INTERVAL '2' HOUR",
          "b.x >? a.x AND b.x >? a.v AND b.x <? a.y AND (a.n IS NULL OR b.x <? a.n)",
          "COALESCE(b.x, 0) <? a.x AND a.x <? COALESCE(b.y, 99)");

  private static final List<String> OTHER_CONJUNCTS =
      List.of(
          "a.k = b.k",
          "a.k = b.k",
          "a.k IS NOT DISTINCT FROM b.k",
          "a.s = b.s",
          "b.k + 1 = a.n",
          "a.v > 0",
          "b.v <> 3",
          "b.s <> 'it''s'");

  private static final List<String> OF_MATCHES =
      List.of(
          "COUNT(*)",
          "COUNT(b.id)",
          "COUNT(b.v)",
          "SUM(b.v)",
          "SUM(b.n)",
          "SUM(b.d)",
          "AVG(b.v)",
          "SUM(COALESCE(b.v, 7))",
          "COUNT(*) FILTER (WHERE b.v IS NULL)",
          "SUM(CASE WHEN b.k = 1 THEN b.v ELSE 2 END)");

  private static final List<String> EXTREMES = List.of("MIN(b.v)", "MAX(b.s)", "SUM(b.f)");

  private static final List<String> OF_PROBES =
      List.of("COUNT(a.v)", "SUM(a.v)", "MAX(a.d)", "MIN(a.s)", "COUNT(DISTINCT a.v)", "SUM(a.f)");

  private static final List<String> OF_PAIRS =
      List.of(
          "SUM(a.v * b.v)",
          "SUM((a.v - b.v) * (a.x - b.d))",
          "AVG(b.n - a.x)",
          "COUNT(a.v + b.v)",
          "SUM(b.v) FILTER (WHERE a.k = 1 AND b.k > 0)");

  private final Random random;

  RandomQueries(long seed) {
    random = new Random(seed);
  }

  String next() {
    boolean hasOneEnd = random.nextInt(3) == 0;
    String on = comparisons(pick(hasOneEnd ? ONE_END : TWO_ENDS));
    for (int more = random.nextInt(3); more > 0; more--) {
      on += " AND " + pick(OTHER_CONJUNCTS);
    }
    String ofMatches = pick(hasOneEnd && random.nextBoolean() ? EXTREMES : OF_MATCHES);
    String calls = String.join(", ", ofMatches, pick(OF_PROBES), pick(OF_PAIRS));
    String exists = pick(List.of("EXISTS", "NOT EXISTS")) + " (SELECT 1 FROM b WHERE " + on + ")";
    return switch (random.nextInt(10)) {
      case 0, 1 -> grouped(calls, "a JOIN b ON " + on);
      case 2 -> grouped(calls, "b, a WHERE " + on);
      case 3, 4 -> grouped(calls, "a LEFT JOIN b ON " + on + pick(List.of("", " WHERE a.y > 2")));
      case 5 -> grouped(calls, "b RIGHT JOIN a ON " + on);
      case 6 -> grouped(calls, "a, b, c WHERE c.k = " + pick(List.of("a.k", "b.v")) + " AND " + on);
      case 7 -> "SELECT a.k, a.x, (SELECT " + ofMatches + " FROM b WHERE " + on + ") FROM a";
      case 8 -> "SELECT a.k, a.x FROM a WHERE " + exists;
      default ->
          random.nextBoolean()
              ? "SELECT a.k, " + exists + " FROM a"
              : grouped(pick(OF_PROBES), "a WHERE " + exists);
    };
  }

  private String grouped(String calls, String from) {
    String keys = pick(List.of("", "", "a.id", "a.k", "a.s, a.x + 1"));
    return keys.isEmpty()
        ? "SELECT " + calls + " FROM " + from
        : "SELECT " + keys + ", " + calls + " FROM " + from + " GROUP BY " + keys;
  }

  /** Makes each {@code <?} and {@code >?} strict or not, and a lone {@code ?} any inequality. */
  private String comparisons(String template) {
    return Pattern.compile("([<>]?)\\?")
        .matcher(template)
        .replaceAll(
            match ->
                (match.group(1).isEmpty() ? pick(List.of("<", ">")) : match.group(1))
                    + pick(List.of("", "=")));
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
