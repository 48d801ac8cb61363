// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import com.google.common.base.Throwables;
import com.google.common.math.Quantiles;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.checkerframework.checker.nullness.qual.Nullable;

/** One engine's runs of one case: a run that notes the rows, the warm-up, then the timed runs. */
final class Runner {
  private final Case measured;
  private final Engine engine;
  private final Connection connection;
  private final String sql;
  private final Options options;
  private final ExecutorService thread;

  private final List<Double> warmMillis = new ArrayList<>();
  private int runs;
  private double lastMillis;
  private double totalMillis;
  private String fingerprint = "";
  private long heapBytes;
  private boolean failed;

  /** The last row fetched, kept so that the compiler cannot drop the fetching. */
  @SuppressWarnings("unused")
  private @Nullable Object[] sink = {};

  Runner(
      Case measured,
      Engine engine,
      Connection connection,
      String sql,
      Options options,
      ExecutorService thread) {
    this.measured = measured;
    this.engine = engine;
    this.connection = connection;
    this.sql = sql;
    this.options = options;
    this.thread = thread;
  }

  Engine engine() {
    return engine;
  }

  boolean wantsWarmUp() {
    // The driver's second run measures the heap. Two runs' room is kept for timing.
    return !failed
        && (runs == 0
            || (runs == 1 && engine.equals(Engine.DRIVER) && hasRoomFor(1))
            || (totalMillis < options.warmUpSeconds * 1000 && hasRoomFor(3)));
  }

  boolean wantsTimedRun() {
    return !failed && warmMillis.size() < options.runs && hasRoomFor(1);
  }

  private boolean hasRoomFor(int moreRuns) {
    return totalMillis + moreRuns * lastMillis <= options.limitSeconds * 1000;
  }

  void warmUp() throws InterruptedException, TimeoutException {
    HeapMeter meter = runs == 1 && engine.equals(Engine.DRIVER) ? new HeapMeter() : null;
    run();
    if (meter != null) {
      heapBytes = meter.peakBytes();
    }
  }

  void timedRun() throws InterruptedException, TimeoutException {
    run();
    warmMillis.add(lastMillis);
  }

  private void run() throws InterruptedException, TimeoutException {
    try {
      long limit = (long) (options.limitSeconds * 1000);
      lastMillis = thread.submit(this::execute).get(limit, TimeUnit.MILLISECONDS);
      totalMillis += lastMillis;
      runs++;
    } catch (ExecutionException e) {
      failed = true;
      System.err.println(engine.name() + " failed: " + Throwables.getRootCause(e));
    }
  }

  private double execute() throws SQLException {
    try (Statement statement = connection.createStatement()) {
      long start = System.nanoTime();
      try (ResultSet result =
          statement.executeQuery(options.planOnly ? "EXPLAIN PLAN FOR " + sql : sql)) {
        if (runs == 0) {
          fingerprint = Fingerprint.of(result);
        } else {
          fetch(result);
        }
        return (System.nanoTime() - start) / 1e6;
      }
    }
  }

  private void fetch(ResultSet result) throws SQLException {
    // A new array is young, so a store into it does not run the collector's memory fence.
    @Nullable Object[] row = new Object[result.getMetaData().getColumnCount()];
    sink = row;
    while (result.next()) {
      for (int i = 0; i < row.length; i++) {
        row[i] = result.getObject(i + 1);
      }
    }
  }

  Timing timing() throws SQLException {
    if (failed) {
      return Timing.unfinished(measured, engine, Timing.Outcome.FAILED, 0);
    }
    return new Timing(
        measured.workload().name(),
        measured.size(),
        engine.name(),
        warmMillis.isEmpty() ? Timing.Outcome.SINGLE : Timing.Outcome.WARM,
        warmMillis.isEmpty() ? lastMillis : Quantiles.median().compute(warmMillis),
        fingerprint,
        heapBytes,
        engine.kind() == Engine.Kind.DRIVER && planHoldsOperator());
  }

  private boolean planHoldsOperator() throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet plan = statement.executeQuery("EXPLAIN PLAN FOR " + sql)) {
      return plan.next() && plan.getString(1).contains("EnumerableFaqAi");
    }
  }
}
