// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Leaks;
import dev.faqai.sqltests.support.Result;
import dev.faqai.sqltests.support.TestTable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sources are read one at a time, and only if the answer depends on them. */
class SourcesTest {
  private static final int ROWS = 3_000;

  @TempDir Path folder;

  private final List<TestTable> watched = new ArrayList<>();
  private final List<String> opened = new ArrayList<>();
  private int mostOpen;

  private TestTable watched(String name, long rows, double estimate) {
    TestTable shuffle =
        Inputs.shuffle(
            rows,
            row -> {
              mostOpen = Math.max(mostOpen, watched.stream().mapToInt(TestTable::openScans).sum());
              if (row == 0) {
                opened.add(name);
              }
            });
    TestTable table =
        new TestTable(shuffle.fields(), shuffle.rows()) {
          @Override
          public Statistic getStatistic() {
            return Statistics.of(estimate, List.of());
          }
        };
    watched.add(table);
    return table;
  }

  private Database database(double a, double b, double c) {
    return Database.forced()
        .with("faqaiMemory", "200k")
        .with("faqaiTempDirectory", folder)
        .withTables(
            Map.of("a", watched("a", ROWS, a), "b", watched("b", 20, b), "c", watched("c", 9, c)));
  }

  @ParameterizedTest
  @CsvSource({"100, 100, 100, a b c", "3000, 20, 9, c b a", "1, 50, 20, a c b"})
  void theSmallestByEstimateIsReadFirst(double a, double b, double c, String order)
      throws Exception {
    String sql = "SELECT COUNT(*) FROM a JOIN b ON a.x < b.x JOIN c ON c.x = b.x";
    Database database = database(a, b, c);
    Result result = database.queryRewritten(sql);
    assertThat(String.join(" ", opened)).isEqualTo(order);
    assertThat(mostOpen).isOne();
    result.assertSameAs(database.stock().query(sql));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM c JOIN (SELECT a.x FROM a JOIN b ON a.x > b.x GROUP BY a.x) g"
            + " ON g.x > c.x",
        "SELECT x, (SELECT COUNT(*) FROM b WHERE b.x < a.x) FROM a"
      })
  void nestedOperatorsAndSubqueriesHoldOneSourceOpen(String sql) throws Exception {
    Database database = database(ROWS, 20, 9);
    Result result = database.queryRewritten(sql);
    assertThat(mostOpen).isOne();
    result.assertSameAs(database.stock().query(sql));
  }

  @Test
  void noSourceStaysOpenBelowAnotherJoin() throws Exception {
    // Calcite's semi-join opens its right side at the first row of its left.
    String sql =
        "SELECT * FROM (SELECT x, (SELECT COUNT(*) FROM b WHERE b.x < a.x) n FROM a LIMIT 9999)"
            + " WHERE n IN (SELECT x FROM c)";
    Database database = database(ROWS, 20, 9).with("faqaiMode", "AUTO");
    Result result = database.queryRewritten(sql);
    assertThat(mostOpen).isOne();
    result.assertSameAs(database.stock().query(sql));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM b JOIN t ON b.x < t.x",
        "SELECT b.x, t.x FROM b JOIN t ON b.x = t.x + 1 AND b.x > t.x LIMIT 3",
        "SELECT x, (SELECT COUNT(*) FROM b WHERE b.x < t.x) FROM t LIMIT 3"
      })
  void theLastSourceIsStreamed(String sql) throws Exception {
    database(ROWS, 20, 9)
        .with("faqaiTempDirectory", folder.resolve("no/such"))
        .withTable("t", watched("t", 50_000, 50_000))
        .queryRewritten(sql);
    assertThat(mostOpen).isOne();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM e JOIN t ON e.x < t.x",
        "SELECT e.x, t.x FROM e LEFT JOIN t ON e.x < t.x",
        "SELECT x, (SELECT COUNT(*) FROM t WHERE t.x < e.x) FROM e",
        "SELECT x FROM e WHERE NOT EXISTS (SELECT 1 FROM t WHERE t.x < e.x)",
        "SELECT COUNT(*) FROM s LEFT JOIN (e JOIN t ON e.x < t.x) ON s.x < e.x"
      })
  void whatAnEmptyInputMakesIrrelevantIsNotOpened(String sql) throws Exception {
    TestTable t = Inputs.shuffle(5);
    Result result = withEmpty(t).queryRewritten(sql);
    assertThat(t.scans()).isZero();
    result.assertSameAs(withEmpty(t).stock().query(sql));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM t JOIN e ON e.x < t.x",
        "SELECT COUNT(*) FROM t JOIN s ON s.x < t.x JOIN e ON e.x < s.x",
        "SELECT e.x, t.x FROM t RIGHT JOIN e ON e.x < t.x",
        "SELECT COUNT(*) FROM s LEFT JOIN (t JOIN e ON e.x < t.x) ON s.x < e.x"
      })
  void theFailureOfAnIrrelevantSourceIsNoError(String sql) throws Exception {
    TestTable t = failing();
    withEmpty(t).queryRewritten(sql).assertSameAs(withEmpty(Inputs.shuffle(5)).stock().query(sql));
    Leaks.assertNone(folder, t);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM t JOIN s ON s.x < t.x",
        "SELECT COUNT(*) FROM t LEFT JOIN e ON e.x < t.x",
        "SELECT COUNT(*) FROM e FULL JOIN t ON e.x < t.x"
      })
  void theFailureOfARelevantSourceIsAnError(String sql) {
    assertThatThrownBy(() -> withEmpty(failing()).queryRewritten(sql))
        .hasRootCauseInstanceOf(ArithmeticException.class);
  }

  private static TestTable failing() {
    return TestTable.generated("x BIGINT", 5, i -> new Object[] {6 / (3 - i)});
  }

  private static Database withEmpty(TestTable t) {
    return Database.forced()
        .withTables(Map.of("e", Inputs.shuffle(0), "s", Inputs.shuffle(4), "t", t));
  }
}
