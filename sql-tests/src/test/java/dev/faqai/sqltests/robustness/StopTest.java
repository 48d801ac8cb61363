// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Errors;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.TestTable;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Cancel, the query timeout and interruption, each in every phase of a query that would not end.
 * The second within which it must stop is measured in processor time, which a busy machine does not
 * stretch.
 */
@Timeout(120)
class StopTest {
  private static final Duration WITHIN = Duration.ofSeconds(1);
  private static final int TIMEOUT_SECONDS = 1;
  private static final long HEAD_START_MILLIS = 500;

  @TempDir Path folder;

  /** A query that spends its time in one phase. */
  enum Phase {
    FIVE_TABLE_SUM(
        20_000,
        "256m",
        "SELECT COUNT(*) FROM t a, t b, t c, t d, t e WHERE a.p + b.q + c.r + d.s + e.t <"
            + " 200000000"),
    TESTING_PAIRS(
        100_000,
        "256m",
        "SELECT COUNT(*) FROM t a JOIN t b ON a.p < b.p AND MOD(a.q + b.q, 7) = 0"),
    SEARCHING(
        400_000,
        "512m",
        "SELECT COUNT(*), MIN(b.f) FROM t a JOIN t b ON a.p < b.p AND a.q < b.q AND a.r < b.r AND"
            + " a.s < b.s AND a.t < b.t"),
    SPILLING(Long.MAX_VALUE, "4m", "SELECT COUNT(*) FROM t a JOIN t b ON a.p < b.q");

    final long rows;
    final String memory;
    final String sql;

    Phase(long rows, String memory, String sql) {
      this.rows = rows;
      this.memory = memory;
      this.sql = sql;
    }
  }

  /** Does whatever stops a query, and returns at the moment from which the second counts. */
  private interface Stopper {
    void stop(Statement statement, Thread thread) throws Exception;
  }

  @ParameterizedTest
  @EnumSource
  void cancel(Phase phase) throws Exception {
    Throwable thrown =
        stopped(
            phase,
            0,
            (statement, thread) -> {
              Thread.sleep(HEAD_START_MILLIS);
              statement.cancel();
            });
    Errors.assertFromOperator(thrown, FaqAiException.Kind.CANCELLED);
  }

  @ParameterizedTest
  @EnumSource
  void interrupt(Phase phase) throws Exception {
    Throwable thrown =
        stopped(
            phase,
            0,
            (statement, thread) -> {
              Thread.sleep(HEAD_START_MILLIS);
              thread.interrupt();
            });
    Errors.assertFromOperator(thrown, FaqAiException.Kind.CANCELLED);
  }

  @ParameterizedTest
  @EnumSource
  void timeout(Phase phase) throws Exception {
    Throwable thrown =
        stopped(
            phase, TIMEOUT_SECONDS, (statement, thread) -> TimeUnit.SECONDS.sleep(TIMEOUT_SECONDS));
    Errors.assertFromOperator(thrown, FaqAiException.Kind.TIMEOUT);
  }

  private static Map<Long, Long> workerNanos() {
    ThreadMXBean clocks = ManagementFactory.getThreadMXBean();
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("faqai-"))
        .collect(
            Collectors.toMap(Thread::getId, thread -> clocks.getThreadCpuTime(thread.getId())));
  }

  private Throwable stopped(Phase phase, int timeoutSeconds, Stopper stopper) throws Exception {
    TestTable table = Inputs.scattered(phase.rows, 1);
    Database database =
        Database.forced()
            .with("faqaiThreads", 2)
            .with("faqaiMemory", phase.memory)
            .with("faqaiTempDirectory", folder)
            .withTable("t", table)
            .withTable("a", Inputs.shuffle(100))
            .withTable("b", Inputs.shuffle(100));
    ThreadMXBean clocks = ManagementFactory.getThreadMXBean();
    try (Connection connection = database.connect();
        Prepared prepared = Prepared.rewritten(connection, phase.sql)) {
      prepared.statement().setQueryTimeout(timeoutSeconds);
      AtomicLong endNanos = new AtomicLong();
      FutureTask<Throwable> run =
          new FutureTask<>(
              () -> {
                Throwable thrown = catchThrowable(prepared::run);
                endNanos.set(clocks.getCurrentThreadCpuTime());
                return thrown;
              });
      Thread thread = new Thread(run, "query");
      thread.setDaemon(true);
      thread.start();
      while (table.scans() == 0 && thread.isAlive()) {
        Thread.sleep(1);
      }
      stopper.stop(prepared.statement(), thread);
      long stopNanos = clocks.getThreadCpuTime(thread.getId());
      Map<Long, Long> workersAtStop = workerNanos();
      Throwable thrown = run.get();
      // The clock reads -1 if the thread had already ended.
      if (stopNanos >= 0) {
        assertThat(Duration.ofNanos(endNanos.get() - stopNanos)).isLessThan(WITHIN);
      }
      Leaks.assertNone(folder, table);
      workerNanos()
          .forEach(
              (id, nanos) ->
                  assertThat(Duration.ofNanos(nanos - workersAtStop.getOrDefault(id, 0L)))
                      .isLessThan(WITHIN));
      try (Prepared next = Prepared.rewritten(connection, Inputs.LESS_THAN)) {
        assertThat(next.run().lines()).containsExactly(Inputs.pairsOfShuffles(100));
      }
      return thrown;
    }
  }
}
