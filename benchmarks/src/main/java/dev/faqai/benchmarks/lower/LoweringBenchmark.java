// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks.lower;

import dev.faqai.benchmarks.Fingerprint;
import dev.faqai.benchmarks.Workload;
import dev.faqai.benchmarks.WorkloadFile;
import dev.faqai.planner.window.PortableSql;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlDialect;

/**
 * Runs workloads on DuckDB as plain SQL, lowered to windows, and as rewritten by hand, and compares
 * the rows. The plain SQL takes so long that it runs once; other times are medians of warm runs.
 */
public final class LoweringBenchmark {
  private static final long ROWS = 100_000;
  private static final int WARM_UPS = 2;
  private static final int RUNS = 7;

  private record Run(double seconds, String rows) {}

  private LoweringBenchmark() {}

  /** The arguments name workloads; the default is less-than and active-at. */
  public static void main(String[] args) throws IOException, SQLException {
    Path root = Path.of(System.getProperty("faqai.root", "."));
    Path folder = root.resolve("benchmarks/workloads");
    System.out.println("| Workload | Plain | Lowered | By hand | Plain / lowered |");
    System.out.println("|---|---|---|---|---|");
    for (String name : args.length == 0 ? List.of("less-than", "active-at") : List.of(args)) {
      for (Workload workload :
          WorkloadFile.read(
              folder.resolve(name + ".sql"),
              folder.resolve("_prelude.sql"),
              root.resolve("examples/data"))) {
        measure(workload);
      }
    }
  }

  private static void measure(Workload workload) throws SQLException {
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");
        Connection calcite = DriverManager.getConnection("jdbc:faqai:caseSensitive=false")) {
      SchemaPlus schema = calcite.unwrap(CalciteConnection.class).getRootSchema();
      workload.loader().load(ROWS, duckDb).forEach(schema::add);
      PortableSql portable =
          PortableSql.of(calcite, workload.query(), SqlDialect.DatabaseProduct.DUCKDB);
      if (portable.sql() == null) {
        System.out.println(
            "| " + workload.name() + " | | Not lowered: " + portable.reason() + " | | |");
        return;
      }
      Run lowered = median(duckDb, portable.sql());
      String byHand =
          workload.byHand() == null
              ? ""
              : String.format(Locale.ROOT, "%.3f s", median(duckDb, workload.byHand()).seconds);
      Run plain = run(duckDb, workload.query());
      if (!plain.rows.equals(lowered.rows)) {
        throw new IllegalStateException(workload.name() + ": the lowered SQL gives other rows");
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %.1f s | %.3f s | %s | %.0f |%n",
          workload.name(),
          plain.seconds,
          lowered.seconds,
          byHand,
          plain.seconds / lowered.seconds);
    }
  }

  private static Run median(Connection duckDb, String sql) throws SQLException {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < WARM_UPS + RUNS; i++) {
      runs.add(run(duckDb, sql));
    }
    return runs.stream()
        .skip(WARM_UPS)
        .sorted(Comparator.comparingDouble(Run::seconds))
        .toList()
        .get(RUNS / 2);
  }

  private static Run run(Connection duckDb, String sql) throws SQLException {
    long start = System.nanoTime();
    try (Statement statement = duckDb.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      String rows = Fingerprint.of(result);
      return new Run((System.nanoTime() - start) / 1e9, rows);
    }
  }
}
