// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static org.apache.flink.util.Preconditions.checkState;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Times stock Flink and ours on one cluster, and then ours alone at a size that stock cannot reach.
 * Every count is checked. The arguments are the rows a side for each part; zero skips a part.
 */
final class FlinkBenchmark {
  private static final int SUBTASKS = 8;
  private static final int WARM_RUNS = 3;
  private static final int KEYS = 1000;
  private static final String COLUMNS =
      "r1 AS x, r2 AS y, CASE WHEN MOD(r3, 2) = 0 THEN 0 ELSE MOD(r3, "
          + KEYS
          + ") END AS k, MOD(r2, 100) AS w";
  private static final String QUERY = "SELECT COUNT(*), SUM(CAST(b.w AS BIGINT)) FROM a JOIN b ON ";
  private static final String LESS_THAN = QUERY + "a.x < b.x";

  private FlinkBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    int stockRows = Integer.parseInt(arguments[0]);
    int rows = Integer.parseInt(arguments[1]);
    if (stockRows > 0) {
      compareWithStock(stockRows);
    }
    if (rows > 0) {
      scale(rows);
    }
  }

  private static void compareWithStock(int rows) throws Exception {
    try (LocalCluster cluster =
        new LocalCluster(Runtime.getRuntime().availableProcessors(), "1g")) {
      Session stock = session(cluster, rows);
      Session ours = session(cluster, rows).install();
      // The first jobs of a process mostly measure Flink's own start.
      for (int run = 0; run < 2 * WARM_RUNS; run++) {
        time(session(cluster, 1000), LESS_THAN);
        time(ours, LESS_THAN);
      }
      double[] stockSeconds = new double[WARM_RUNS];
      double[] ourSeconds = new double[WARM_RUNS];
      for (int run = 0; run < WARM_RUNS; run++) {
        Timed theirs = time(stock, LESS_THAN);
        Timed mine = time(ours, LESS_THAN);
        checkState(theirs.result.rows().equals(mine.result.rows()), "The rows differ");
        stockSeconds[run] = theirs.seconds;
        ourSeconds[run] = mine.seconds;
      }
      System.out.printf(
          Locale.ROOT,
          "less-than, %,d rows a side: stock %.2f s, ours %.2f s, %.1f times as fast%n",
          rows,
          median(stockSeconds),
          median(ourSeconds),
          median(stockSeconds) / median(ourSeconds));
    }
  }

  private static void scale(int rows) throws Exception {
    int[] leftX = PairCounts.column("a", rows, 1);
    int[] rightX = PairCounts.column("b", rows, 1);
    try (LocalCluster cluster = new LocalCluster(SUBTASKS, "4g")) {
      report(cluster, rows, "less-than", LESS_THAN, PairCounts.less(leftX, rightX));
      int[][] leftByKey = byKey("a", leftX);
      int[][] rightByKey = byKey("b", rightX);
      report(
          cluster,
          rows,
          "less-than with a hot key",
          LESS_THAN + " AND a.k = b.k",
          IntStream.range(0, KEYS)
              .mapToLong(key -> PairCounts.less(leftByKey[key], rightByKey[key]))
              .sum());
      report(
          cluster,
          rows,
          "dominance-2",
          LESS_THAN + " AND a.y < b.y",
          PairCounts.dominated(
              leftX, PairCounts.column("a", rows, 2), rightX, PairCounts.column("b", rows, 2)));
    }
  }

  private static int[][] byKey(String table, int[] x) {
    int[] numbers = PairCounts.column(table, x.length, 3);
    IntStream.Builder[] groups =
        Stream.generate(IntStream::builder).limit(KEYS).toArray(IntStream.Builder[]::new);
    for (int row = 0; row < x.length; row++) {
      groups[numbers[row] % 2 == 0 ? 0 : numbers[row] % KEYS].add(x[row]);
    }
    return Arrays.stream(groups).map(group -> group.build().toArray()).toArray(int[][]::new);
  }

  private static void report(LocalCluster cluster, int rows, String name, String sql, long pairs)
      throws Exception {
    Timed timed = time(session(cluster, rows).install(), sql);
    checkState(
        Objects.equals(timed.result.rows().get(0).getField(0), pairs),
        "%s is not %s pairs",
        timed.result.rows(),
        pairs);
    List<Long> received = cluster.rowsPerSubtask(timed.result.job());
    System.out.printf(
        Locale.ROOT,
        "%s, %,d rows a side: %.1f s; the busiest of %d subtasks got %.2f times its share of the"
            + " input; rows received: %s%n",
        name,
        rows,
        timed.seconds,
        received.size(),
        Collections.max(received) / (2.0 * rows / SUBTASKS),
        received);
  }

  private static Session session(LocalCluster cluster, int rows) {
    return cluster.session().table("a", rows, COLUMNS).table("b", rows, COLUMNS);
  }

  private static Timed time(Session session, String sql) throws Exception {
    long start = System.nanoTime();
    Session.Result result = session.run(sql);
    return new Timed(result, (System.nanoTime() - start) / 1e9);
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }

  private record Timed(Session.Result result, double seconds) {}
}
