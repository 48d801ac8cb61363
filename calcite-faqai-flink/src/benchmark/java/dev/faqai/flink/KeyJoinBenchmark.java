// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.math.Quantiles;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/**
 * Compares the CPU time of joins on a key with stock Flink's, on the cluster that Flink starts by
 * default. With one row for each key there is nothing to gain. The argument is the number of rows.
 */
final class KeyJoinBenchmark {
  private static final int COLD_RUNS = 2;
  private static final int WARM_RUNS = 5;
  private static final String COLUMNS =
      "x AS MOD(id * 7, 1000), y AS MOD(id * 13, 1000), k AS MOD(id, 499),"
          + " s AS RPAD(CAST(id AS STRING), 100, 'x')";

  private KeyJoinBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    int rows = Integer.parseInt(arguments[0]);
    String from = " FROM t a JOIN t b ON a.x < b.y AND ";
    compare("1:1 on a number", rows, "SELECT COUNT(*), MAX(b.y)" + from + "a.id = b.id");
    compare("1:1 on text", rows, "SELECT COUNT(*), MAX(b.s)" + from + "a.s = b.s");
    compare(
        "1:1 with a group for each row",
        rows,
        "SELECT MAX(n), SUM(total) FROM (SELECT COUNT(*) AS n, SUM(b.x) AS total"
            + from
            + "a.id = b.id GROUP BY a.id, b.y)");
    compare("499 keys", rows / 2, "SELECT COUNT(*), MAX(b.y)" + from + "a.k = b.k");
  }

  private static void compare(String name, int rows, String sql) throws Exception {
    Session stock = Session.local("parallelism.default=2").sequence("t", rows, COLUMNS);
    Session ours = Session.local("parallelism.default=2").sequence("t", rows, COLUMNS).install();
    double[] stockSeconds = new double[WARM_RUNS];
    double[] ourSeconds = new double[WARM_RUNS];
    for (int run = -COLD_RUNS; run < WARM_RUNS; run++) {
      double start = cpuSeconds();
      List<String> expected = stock.run(sql).texts();
      double middle = cpuSeconds();
      checkState(ours.run(sql).texts().equals(expected), "The rows differ");
      stockSeconds[Math.max(0, run)] = middle - start;
      ourSeconds[Math.max(0, run)] = cpuSeconds() - middle;
    }
    double theirs = Quantiles.median().compute(stockSeconds);
    double mine = Quantiles.median().compute(ourSeconds);
    System.out.printf(
        Locale.ROOT,
        "%s, %,d rows: stock %.2f s of CPU, ours %.2f s, %.2f times stock's%n",
        name,
        rows,
        theirs,
        mine,
        mine / theirs);
  }

  /** Collects the garbage first, so that neither side pays for the other's. */
  private static double cpuSeconds() {
    System.gc();
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1e3;
  }
}
