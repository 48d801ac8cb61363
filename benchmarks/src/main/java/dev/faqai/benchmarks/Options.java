// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line. */
@Command(
    name = "benchmarks/run",
    sortOptions = false,
    showDefaultValues = true,
    usageHelpWidth = 100,
    description = {
      "Times jdbc:faqai: beside DuckDB and stock Calcite, and prints a Markdown table.",
      "The engines run in turns in one JVM, on tables that are already in memory. A time runs from"
          + " executeQuery to the last row, planning included, and is the median of the warm runs."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  Speed beside DuckDB:     benchmarks/run --peers duckdb,by-hand",
      "  Beside the hand rewrite: benchmarks/run less-than active-at -n 2000000 --peers by-hand",
      "  Ten times the rows:      benchmarks/run funnel overlap --scale 1,10 --peers none",
      "  Within 1 GB:             benchmarks/run less-than -n 10000000 --peers none --headroom"
          + " 1024",
      "  Small inputs:            benchmarks/run all budget:20 -n 100 --peers stock --runs 41",
      "  TPC-H:                   benchmarks/run tpch --runs 15",
      "  Planning, not rewritten: benchmarks/run unchanged --plan --runs 501",
      "  Planning, 12 tables:     benchmarks/run twelve-tables --plan -DfaqaiMode=FORCE",
      "  Two threads against one: benchmarks/run dominance-3:1000000 --peers none --threads 2 \\",
      "                             --versus faqaiThreads=1",
      "  The chart:               benchmarks/run --scale 0.01,0.1,1,10 --chart times.svg"
    })
final class Options {
  @Parameters(
      paramLabel = "WORKLOAD[:N]",
      showDefaultValue = Visibility.NEVER,
      description =
          "A name from benchmarks/workloads, a file in that format, tpch, one query of a set"
              + " (tpch/q7), or all (the default: each file that holds one query). N is its size.")
  List<String> workloads = List.of("all");

  @Option(
      names = "--peers",
      split = ",",
      paramLabel = "PEER",
      description = "Any of duckdb, by-hand and stock, or none.")
  List<String> peerNames = List.of("duckdb", "by-hand", "stock");

  @Option(
      names = "--versus",
      paramLabel = "NAME=VALUE",
      description = "Adds as a peer the driver with this property changed.")
  Map<String, String> versus = new LinkedHashMap<>();

  @Option(
      names = {"-n", "--size"},
      description = "The size, instead of each file's own. For tpch, the number of orders.")
  @Nullable Long size;

  @Option(
      names = "--scale",
      split = ",",
      paramLabel = "FACTOR",
      description = "Multiples of the size to run.")
  List<Double> scales = List.of(1.0);

  @Option(names = "--threads", description = "Threads for the driver and for DuckDB.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "-D", paramLabel = "NAME=VALUE", description = "A property of the driver.")
  Map<String, String> properties = new LinkedHashMap<>();

  @Option(names = "--plan", description = "Times EXPLAIN PLAN FOR instead of the query.")
  boolean planOnly;

  @Option(names = "--runs", description = "Timed runs of each engine.")
  int runs = 5;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "How long each engine runs a query before it is timed.")
  double warmUpSeconds = 3;

  @Option(
      names = "--limit",
      paramLabel = "SECONDS",
      description =
          "Stops a run after this time. An engine starts no further run that would take its total"
              + " for the query past it.")
  double limitSeconds = 60;

  @Option(names = "--heap", paramLabel = "SIZE", description = "The JVM's heap.")
  String heap = "8g";

  @Option(
      names = "--headroom",
      paramLabel = "MB",
      description = "Fills the heap, once the input is loaded, until only this much is free.")
  @Nullable Long headroomMegabytes;

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      description = "An option for the JVM, such as --jvm=-XX:StartFlightRecording=filename=a.jfr.")
  List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--journal",
      paramLabel = "FILE",
      description =
          "Keeps the measurements in this file, and does not repeat those that it already holds."
              + " Use one file only with one set of properties.")
  @Nullable Path journal;

  @Option(
      names = "--chart",
      paramLabel = "FILE",
      description = "Draws time against size, on logarithmic axes, as SVG.")
  @Nullable Path chart;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Prints this text.")
  boolean help;

  /** Returns the chosen engines, the driver first. */
  List<Engine> engines() {
    List<Engine> engines = new ArrayList<>();
    engines.add(Engine.DRIVER);
    for (String name : peerNames) {
      if (!name.equals("none")) {
        engines.add(Engine.peer(name));
      }
    }
    versus.forEach((name, value) -> engines.add(Engine.driverWith(name, value)));
    return engines;
  }

  void validate() {
    checkArgument(runs > 0, "--runs must be at least 1, but is %s", runs);
    checkArgument(threads > 0, "--threads must be at least 1, but is %s", threads);
    checkArgument(limitSeconds > 0, "--limit must be positive, but is %s", limitSeconds);
    checkArgument(size == null || size > 0, "--size must be at least 1, but is %s", size);
    checkArgument(scales.stream().allMatch(s -> s > 0), "--scale must be positive: %s", scales);
  }
}
