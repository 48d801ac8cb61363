// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.schema.Table;
import picocli.CommandLine;

/**
 * The JVM in which the engines race. Stock Calcite ignores cancel, so when a run exceeds the limit
 * the worker notes that in the journal and halts, and {@link Main} starts another.
 */
final class Worker {
  /** The exit status that asks for another worker. */
  static final int RESTART = 75;

  private final Options options;
  private final Journal journal;
  private final ExecutorService thread = Executors.newSingleThreadExecutor();

  private Worker(Options options, Journal journal) {
    this.options = options;
    this.journal = journal;
  }

  public static void main(String[] args) throws IOException, InterruptedException, SQLException {
    Options options = CommandLine.populateCommand(new Options(), args);
    Path journal = Path.of(System.getProperty("faqai.journal"));
    Worker worker = new Worker(options, new Journal(journal));
    try {
      for (Case measured : Case.select(options)) {
        worker.measure(measured);
      }
    } finally {
      worker.thread.shutdown();
    }
  }

  private void measure(Case measured) throws IOException, InterruptedException, SQLException {
    Map<Engine, String> entrants = entrants(measured);
    if (entrants.isEmpty()) {
      return;
    }
    System.err.printf("%s, n = %,d%n", measured.workload().name(), measured.size());
    try (Connection duckDb = DriverManager.getConnection("jdbc:duckdb:")) {
      try (Statement statement = duckDb.createStatement()) {
        statement.execute("SET threads = " + options.threads);
      }
      Map<String, Table> tables = measured.workload().loader().load(measured.size(), duckDb);
      Object ballast =
          options.headroomMegabytes == null
              ? null
              : HeapMeter.ballast(options.headroomMegabytes << 20);
      List<Connection> opened = new ArrayList<>();
      List<Runner> runners = new ArrayList<>();
      for (Map.Entry<Engine, String> entrant : entrants.entrySet()) {
        Engine engine = entrant.getKey();
        Connection connection = duckDb;
        if (engine.isCalcite()) {
          connection = connect(engine, tables);
          opened.add(connection);
        }
        runners.add(new Runner(measured, engine, connection, entrant.getValue(), options, thread));
      }
      try {
        race(measured, runners);
      } finally {
        Reference.reachabilityFence(ballast);
        for (Connection connection : opened) {
          connection.close();
        }
      }
    }
  }

  /** Returns the engines that have yet to run a case, with their texts. */
  private Map<Engine, String> entrants(Case measured) throws IOException {
    Map<Engine, String> entrants = new LinkedHashMap<>();
    // The likeliest to run out of time go first, so that a restart wastes little.
    for (Engine engine : Lists.reverse(options.engines())) {
      String sql = measured.workload().sqlFor(engine);
      if (sql == null
          || (options.planOnly && !engine.isCalcite())
          || journal.find(measured, engine).isPresent()) {
        continue;
      }
      if (journal.ranOutOfTimeBelow(measured, engine)) {
        journal.add(Timing.unfinished(measured, engine, Timing.Outcome.SKIPPED, 0));
      } else {
        entrants.put(engine, sql);
      }
    }
    return entrants;
  }

  private Connection connect(Engine engine, Map<String, Table> tables) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("caseSensitive", "false");
    properties.setProperty("fun", "standard,oracle");
    String url = "jdbc:calcite:";
    if (engine.kind() == Engine.Kind.DRIVER) {
      url = "jdbc:faqai:";
      properties.setProperty("faqaiThreads", Integer.toString(options.threads));
      properties.putAll(options.properties);
      properties.putAll(engine.properties());
    }
    Connection connection = DriverManager.getConnection(url, properties);
    tables.forEach(connection.unwrap(CalciteConnection.class).getRootSchema()::add);
    return connection;
  }

  private void race(Case measured, List<Runner> runners)
      throws IOException, InterruptedException, SQLException {
    inTurns(measured, runners, Runner::wantsWarmUp, Runner::warmUp);
    inTurns(measured, runners, Runner::wantsTimedRun, Runner::timedRun);
    for (Runner runner : runners) {
      journal.add(runner.timing());
    }
  }

  /** One run of an engine. */
  private interface Turn {
    void take(Runner runner) throws InterruptedException, TimeoutException;
  }

  private void inTurns(Case measured, List<Runner> runners, Predicate<Runner> wants, Turn turn)
      throws IOException, InterruptedException {
    List<Runner> order = new ArrayList<>(runners);
    while (order.stream().anyMatch(wants)) {
      for (Runner runner : order.stream().filter(wants).toList()) {
        try {
          turn.take(runner);
        } catch (TimeoutException e) {
          double limit = options.limitSeconds * 1000;
          Engine engine = runner.engine();
          journal.add(Timing.unfinished(measured, engine, Timing.Outcome.OUT_OF_TIME, limit));
          System.err.println(engine.name() + " ran out of time");
          Runtime.getRuntime().halt(RESTART);
        }
      }
      // No engine should always inherit the same engine's garbage and caches.
      Collections.rotate(order, 1);
    }
  }
}
