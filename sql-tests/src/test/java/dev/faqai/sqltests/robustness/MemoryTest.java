// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.faqai.jdbc.FaqAiExplainer;
import dev.faqai.runtime.engine.explain.Explanation;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.DuckDb;
import dev.faqai.sqltests.support.Errors;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.Result;
import dev.faqai.sqltests.support.TestTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that do not fit in memory give the right answer. */
class MemoryTest {
  private static final int SMALL_ROWS = 10_000;

  @TempDir Path folder;

  private Database database(String memory) {
    return Database.forced().with("faqaiMemory", memory).with("faqaiTempDirectory", folder);
  }

  @Test
  void inputsLargerThanTheHeap() throws Exception {
    inHeap("64m", 6_000_000, 2_000_000);
  }

  @Test
  @Tag("long")
  void tensOfMillionsOfRowsIn256Megabytes() throws Exception {
    inHeap("256m", 60_000_000, 20_000_000);
  }

  private void inHeap(String heap, long oneSide, long bothSides) throws Exception {
    List<String> options = List.of("-Xmx" + heap, "-Djava.io.tmpdir=" + folder);
    ForkedJvm.run(List.of(), options, SmallHeap.class, oneSide, bothSides);
  }

  /** The part of those tests which runs in the small heap, with the driver's default settings. */
  static final class SmallHeap {
    public static void main(String[] args) throws Exception {
      long oneSide = Long.parseLong(args[0]);
      long bothSides = Long.parseLong(args[1]);
      // The value y exceeds y numbers of the shuffle.
      long step = oneSide / SMALL_ROWS;
      TestTable small = TestTable.generated("x BIGINT", SMALL_ROWS, i -> new Object[] {i * step});
      String pairs = Long.toString(step * SMALL_ROWS * (SMALL_ROWS - 1) / 2);
      check(Inputs.shuffle(oneSide), small, Inputs.LESS_THAN, pairs);
      check(Inputs.shuffle(oneSide), small, "SELECT COUNT(*) FROM b JOIN a ON a.x < b.x", pairs);
      check(
          Inputs.shuffle(bothSides),
          Inputs.shuffle(bothSides),
          Inputs.LESS_THAN,
          Inputs.pairsOfShuffles(bothSides));
    }

    private static void check(TestTable a, TestTable b, String sql, String expected)
        throws Exception {
      Database database = Database.auto().withTables(Map.of("a", a, "b", b));
      assertThat(database.queryRewritten(sql).lines()).containsExactly(expected);
      Leaks.assertNone(Path.of(System.getProperty("java.io.tmpdir")), a, b);
    }
  }

  @Test
  void twoLargeInputsGoThroughTemporaryFiles() throws Exception {
    int rows = 400_000;
    AtomicBoolean spilled = new AtomicBoolean();
    LongConsumer watch = row -> spilled.compareAndSet(false, row == rows - 1 && folderIsInUse());
    TestTable a = Inputs.shuffle(rows, watch);
    TestTable b = Inputs.shuffle(rows, watch);
    Result result =
        database("2m").withTables(Map.of("a", a, "b", b)).queryRewritten(Inputs.LESS_THAN);
    assertThat(result.lines()).containsExactly(Inputs.pairsOfShuffles(rows));
    assertThat(spilled).isTrue();
    assertThat(List.of(a.scans(), b.scans())).containsOnly(1);
    Leaks.assertNone(folder, a, b);
  }

  private boolean folderIsInUse() {
    try {
      return !Leaks.filesIn(folder).isEmpty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void oneLargeInputNeedsNoFiles() throws Exception {
    Database database =
        database("2m")
            .with("faqaiTempDirectory", folder.resolve("no/such"))
            .withTables(Map.of("a", Inputs.shuffle(1_000_000), "b", Inputs.shuffle(1000)));
    assertThat(database.queryRewritten(Inputs.LESS_THAN).lines())
        .containsExactly(Inputs.pairsOfShuffles(1000));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT d.x, COUNT(DISTINCT e.who), SUM(DISTINCT e.who), COUNT(*) FROM days d JOIN events e"
            + " ON e.x <= d.x AND e.x > d.x - 90 GROUP BY d.x",
        "SELECT d.x, COUNT(DISTINCT e.name) FROM days d LEFT JOIN events e ON e.x > d.x GROUP BY"
            + " d.x",
        "SELECT d.x, (SELECT COUNT(DISTINCT e.who) FROM events e WHERE e.x < d.x) FROM days d"
      })
  void distinctValuesOfALargeInputAreNotListed(String sql) throws Exception {
    Map<String, TestTable> tables = Map.of("days", Inputs.shuffle(200), "events", events(9_000));
    Database database = database("4m").withTables(tables);
    assertRowsOfDuckDb(database, tables, sql);
    try (Connection connection = database.connect()) {
      Explanation.Analysis run =
          FaqAiExplainer.analyze(connection, sql).operators().get(0).analysis();
      assertThat(run.kernels().get("interval sweep")).as("one for each chunk").isGreaterThan(3);
      assertThat(run.listedRows()).isZero();
    }
  }

  @Test
  void distinctValuesTooCommonToPartitionAreListed() throws Exception {
    Map<String, TestTable> tables = Map.of("days", Inputs.shuffle(200), "events", events(2));
    assertRowsOfDuckDb(
        database("4m").withTables(tables),
        tables,
        "SELECT d.x, COUNT(DISTINCT e.who) FROM days d JOIN events e ON e.x < d.x GROUP BY d.x");
  }

  private static TestTable events(int users) {
    return TestTable.generated(
        "x BIGINT, who, name VARCHAR",
        60_000,
        i -> {
          int who = TestTable.draw(i, 1, users);
          return new Object[] {
            (long) TestTable.draw(i, 0, 190), i % 3 == 0 ? null : who, "u" + who
          };
        });
  }

  private static void assertRowsOfDuckDb(
      Database database, Map<String, TestTable> tables, String sql) throws SQLException {
    try (DuckDb duckDb = new DuckDb()) {
      duckDb.load(tables);
      database.queryRewritten(sql).assertRowsOf(duckDb.query(sql));
    }
  }

  @Test
  void largeBagsStreamInBatches() throws Exception {
    int rows = 1000;
    // Two tables reach each total s below the limit in s + 1 ways, and so do the other two.
    long expected = 0;
    for (long left = 0; left < rows; left++) {
      for (long right = 0; left + right < rows; right++) {
        expected += (left + 1) * (right + 1);
      }
    }
    String sql = "SELECT COUNT(*) FROM t a, t b, t c, t d WHERE a.x + b.x + c.x + d.x < " + rows;
    Result result = database("16m").withTable("t", Inputs.shuffle(rows)).queryRewritten(sql);
    assertThat(result.lines()).containsExactly(Long.toString(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.x, b.x, COUNT(*) FROM t a JOIN t b ON a.x < b.x GROUP BY a.x, b.x",
        "SELECT COUNT(DISTINCT a.x * 1000 + b.x) FROM t a JOIN t b ON a.x < b.x"
      })
  void groupsOfSmallInputsGoThroughAFile(String sql) throws Exception {
    Database database = database("256k").withTable("t", Inputs.shuffle(200));
    database.queryRewritten(sql).assertSameAs(database.stock().query(sql));
    Leaks.assertNone(folder);
    Database withoutFolder = database.with("faqaiTempDirectory", folder.resolve("no/such"));
    Errors.assertFromOperator(
        catchThrowable(() -> withoutFolder.queryRewritten(sql)), "faqaiMemory");
  }

  @Test
  void groupsAndWideStringsLargerThanTheHeapForTwoClients() throws Exception {
    inCrowdedHeap(2);
  }

  @Test
  @Tag("long")
  void groupsDistinctValuesAndWideStringsForFiveClients() throws Exception {
    inCrowdedHeap(5);
  }

  private void inCrowdedHeap(int clients) throws Exception {
    List<String> options = List.of("-Xmx80m", "-Djava.io.tmpdir=" + folder);
    ForkedJvm.run(List.of(), options, CrowdedHeap.class, clients);
  }

  /** The part of those tests which runs in the small heap, with the driver's default settings. */
  static final class CrowdedHeap {
    private static final int ROWS = 200_000;
    private static final int WIDE_ROWS = 4_000;

    public static void main(String[] args) throws Exception {
      String padding = "x".repeat(20_000);
      Database database =
          Database.forced()
              .withTable("d", Inputs.shuffle(100))
              .withTable(
                  "f",
                  TestTable.generated(
                      "id BIGINT, k BIGINT, p DOUBLE",
                      ROWS,
                      i -> new Object[] {i, i % 100, i / 2d}))
              .withTable(
                  "w",
                  TestTable.generated(
                      "k BIGINT, s VARCHAR", WIDE_ROWS, i -> new Object[] {i % 100, i + padding}));
      String groups =
          "SELECT COUNT(m) FROM (SELECT id, AVG(p) + MAX(p) m FROM d JOIN f ON k = x GROUP BY id)";
      List<Map.Entry<String, Integer>> counts =
          List.of(
              Map.entry(groups, ROWS),
              Map.entry(
                  "SELECT SUM(n) FROM (SELECT s, COUNT(*) n FROM w JOIN d ON k = x GROUP BY s)",
                  WIDE_ROWS),
              Map.entry(groups, ROWS),
              Map.entry("SELECT COUNT(DISTINCT id) FROM d JOIN f ON k = x", ROWS),
              Map.entry(
                  "SELECT COUNT(DISTINCT RPAD(CAST(id AS VARCHAR), 2000, 'x')) FROM d JOIN f ON k ="
                      + " x WHERE id < 50000",
                  50_000));
      ExecutorService clients = Executors.newCachedThreadPool();
      List<Future<Result>> results =
          counts.stream()
              .limit(Long.parseLong(args[0]))
              .map(count -> clients.submit(() -> database.queryRewritten(count.getKey())))
              .toList();
      clients.shutdown();
      for (int i = 0; i < results.size(); i++) {
        assertThat(results.get(i).get().lines())
            .containsExactly(counts.get(i).getValue().toString());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "faqaiMemory, lots",
    "faqaiMemory, -1",
    "faqaiThreads, 0",
    "faqaiThreads, two",
    "faqaiMode, MAYBE"
  })
  void badSettingIsNamed(String property, String value) {
    Database database =
        Database.forced()
            .with(property, value)
            .withTables(Map.of("a", Inputs.shuffle(3), "b", Inputs.shuffle(3)));
    assertThatThrownBy(() -> database.query(Inputs.LESS_THAN))
        .isInstanceOf(SQLException.class)
        .hasMessageContaining(property)
        .hasMessageContaining(value);
  }
}
