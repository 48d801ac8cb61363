// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.TestTable;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many connections at once, and one query on any number of threads. */
@Timeout(300)
class ConcurrencyTest {
  private static final int CONNECTIONS = 16;
  private static final int RUNS_EACH = 4;

  @TempDir Path folder;

  @Test
  void sixteenConnectionsShareABoundedPool() throws Exception {
    long rows = 40_000;
    TestTable table = Inputs.shuffle(rows);
    Database database =
        Database.forced()
            .with("faqaiThreads", 8)
            .with("faqaiTempDirectory", folder)
            .withTable("t", table);
    CyclicBarrier start = new CyclicBarrier(CONNECTIONS);
    AtomicLong mostWorkers = new AtomicLong();
    List<Callable<Void>> clients = new ArrayList<>();
    for (int client = 0; client < CONNECTIONS; client++) {
      long firstGap = client * 100L;
      clients.add(
          () -> {
            start.await();
            try (Connection connection = database.connect();
                Prepared prepared =
                    Prepared.rewritten(
                        connection,
                        "SELECT COUNT(*) FROM t a JOIN t b ON a.x + CAST(? AS BIGINT) < b.x")) {
              for (long gap = firstGap; gap < firstGap + RUNS_EACH; gap++) {
                assertThat(prepared.run(gap).lines())
                    .containsExactly(Inputs.pairsOfShuffles(rows - gap));
                mostWorkers.accumulateAndGet(workers(), Math::max);
              }
            }
            return null;
          });
    }
    ExecutorService executor = Executors.newFixedThreadPool(CONNECTIONS);
    try {
      for (Future<Void> client : executor.invokeAll(clients)) {
        client.get();
      }
    } finally {
      executor.shutdownNow();
    }
    assertThat(mostWorkers.get()).isBetween(1L, (long) Runtime.getRuntime().availableProcessors());
    Leaks.assertNone(folder, table);
  }

  private static long workers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("faqai-"))
        .count();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT SUM(a.f), SUM(a.f * b.f), AVG(b.f) FROM t a JOIN t b ON a.p < b.q",
        "SELECT a.k, SUM(b.f) FROM t a JOIN t b ON b.p BETWEEN a.p AND a.q GROUP BY a.k",
        "SELECT SUM(b.f), VAR_POP(a.f) FROM t a JOIN t b ON a.k = b.k AND a.p < b.p AND a.q > b.q",
        "SELECT b.k, SUM(a.f - b.f) FROM t a JOIN t b ON a.p < b.p AND a.q < b.q AND a.r < b.r"
            + " GROUP BY b.k",
        "SELECT SUM(a.f * c.f) FROM t a JOIN t b ON a.p < b.p JOIN t c ON b.k = c.k AND b.q < c.q"
      })
  void floatingSumsDoNotDependOnTheThreads(String sql) throws SQLException {
    Database database = Database.forced().withTable("t", Inputs.scattered(50_000, 5));
    List<String> single = database.with("faqaiThreads", 1).queryRewritten(sql).lines();
    for (int threads : List.of(2, 7)) {
      assertThat(database.with("faqaiThreads", threads).queryRewritten(sql).lines())
          .containsExactlyInAnyOrderElementsOf(single);
    }
  }
}
