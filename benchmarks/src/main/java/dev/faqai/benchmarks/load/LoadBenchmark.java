// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks.load;

import static com.google.common.base.Preconditions.checkState;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.faqai.file.FileSchema;
import dev.faqai.file.source.ReadOptions;
import dev.faqai.table.ColumnVector;
import dev.faqai.table.ColumnarTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/**
 * Loads every column of the flights, and of ten copies of them, with our reader and with DuckDB's
 * {@code read_csv}. The two take turns in one JVM, and a time is the median of the warm runs.
 */
public final class LoadBenchmark {
  private static final int WARM_UPS = 2;
  private static final int RUNS = 5;
  private static final int COPIES = 10;
  private static final List<Integer> ALL_COLUMNS = List.of(0, 1, 2, 3, 4);
  private static final int DELAY = 1;

  /**
   * The cost of one load.
   *
   * @param allocated all bytes allocated, garbage included, which bounds the peak from above
   * @param retained the bytes that the loaded table holds
   */
  private record Cost(double seconds, double duckDbSeconds, long allocated, long retained) {}

  private LoadBenchmark() {}

  public static void main(String[] args) throws IOException, SQLException {
    Path flights = Path.of(System.getProperty("faqai.root", "."), "examples/data/flights.csv.gz");
    Path larger = Files.createTempFile("flights", ".csv.gz");
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duckDb.createStatement()) {
      repeatRows(flights, larger);
      System.out.println("| File | Ours | DuckDB | Ours / DuckDB | Allocated | Retained |");
      System.out.println("|---|---|---|---|---|---|");
      Cost one = report("flights.csv.gz", measure(flights, statement));
      Cost ten = report(COPIES + " copies", measure(larger, statement));
      System.out.printf(
          Locale.ROOT,
          "| Growth | %.1fx | %.1fx | | %.1fx | %.1fx |%n",
          ten.seconds / one.seconds,
          ten.duckDbSeconds / one.duckDbSeconds,
          (double) ten.allocated / one.allocated,
          (double) ten.retained / one.retained);
    } finally {
      Files.delete(larger);
    }
  }

  private static Cost report(String name, Cost cost) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %.3f s | %.3f s | %.2f | %d MB | %d MB |%n",
        name,
        cost.seconds,
        cost.duckDbSeconds,
        cost.seconds / cost.duckDbSeconds,
        cost.allocated >> 20,
        cost.retained >> 20);
    return cost;
  }

  private static Cost measure(Path file, Statement duckDb) throws SQLException {
    double[] ours = new double[WARM_UPS + RUNS];
    double[] theirs = new double[WARM_UPS + RUNS];
    String source = "read_csv('" + file.toString().replace("'", "''") + "')";
    for (int run = 0; run < ours.length; run++) {
      duckDb.execute("DROP TABLE IF EXISTS flights");
      long start = System.nanoTime();
      load(file);
      long middle = System.nanoTime();
      duckDb.execute("CREATE TABLE flights AS FROM " + source);
      ours[run] = (middle - start) / 1e9;
      theirs[run] = (System.nanoTime() - middle) / 1e9;
    }
    long liveBefore = liveBytes();
    long allocatedBefore = allocatedBytes();
    List<ColumnVector> columns = load(file);
    long allocated = allocatedBytes() - allocatedBefore;
    long retained = liveBytes() - liveBefore;
    compare(columns, duckDb);
    return new Cost(warmMedian(ours), warmMedian(theirs), allocated, retained);
  }

  private static List<ColumnVector> load(Path file) {
    FileSchema schema =
        new FileSchema(Path.of(""), List.of("t=" + file), ReadOptions.DETECT, System.err::println);
    return ((ColumnarTable) requireNonNull(schema.getTableMap().get("t"))).columns(ALL_COLUMNS);
  }

  private static void compare(List<ColumnVector> columns, Statement duckDb) throws SQLException {
    long[] delays = ((ColumnVector.Longs) columns.get(DELAY)).values();
    try (ResultSet totals = duckDb.executeQuery("SELECT COUNT(*), SUM(delay) FROM flights")) {
      checkState(
          totals.next()
              && totals.getLong(1) == delays.length
              && totals.getLong(2) == Arrays.stream(delays).sum(),
          "The two readers disagree.");
    }
  }

  private static void repeatRows(Path source, Path target) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(source));
        OutputStream out = new GZIPOutputStream(Files.newOutputStream(target), 1 << 16)) {
      byte[] text = in.readAllBytes();
      int firstRow = new String(text, UTF_8).indexOf('\n') + 1;
      out.write(text, 0, firstRow);
      for (int copy = 0; copy < COPIES; copy++) {
        out.write(text, firstRow, text.length - firstRow);
      }
    }
  }

  private static double warmMedian(double[] seconds) {
    return Arrays.stream(seconds).skip(WARM_UPS).sorted().toArray()[RUNS / 2];
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** Counts this thread alone, on which the whole load runs. */
  private static long allocatedBytes() {
    return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean())
        .getCurrentThreadAllocatedBytes();
  }
}
