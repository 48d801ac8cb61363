// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Field;
import dev.faqai.sqltests.support.MeteredTable;
import dev.faqai.sqltests.support.SourceMeter;
import dev.faqai.sqltests.support.TestTable;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.ScalarFunctionImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Calcite's operators above ours expect of their inputs. */
public class ParentsTest {
  private static final SourceMeter METER = new SourceMeter();
  private static final Set<Thread> CALLERS = ConcurrentHashMap.newKeySet();

  private static Table metered(int rows) {
    return new MeteredTable.Scannable(
        TestTable.generated("id, x", rows, i -> new Object[] {(int) i, TestTable.draw(i, 0, 40)}),
        METER);
  }

  private static final SideBySide HOST =
      new SideBySide(
          Database.auto()
              .withTable("t", metered(30))
              .withTable("a", metered(50))
              .withTable("b", metered(60))
              .withTable("sorted", new Sorted()),
          root -> root.add("noted", ScalarFunctionImpl.create(ParentsTest.class, "noted")),
          METER);

  /** A user's function, which may rely on what its thread knows. */
  public static int noted(int value) {
    CALLERS.add(Thread.currentThread());
    return value;
  }

  /** Ascends in its first column, and says so. */
  private static final class Sorted extends TestTable {
    Sorted() {
      super(
          Field.parseAll("id INTEGER NOT NULL, x INTEGER NOT NULL"),
          () -> IntStream.range(0, 40).mapToObj(i -> new Object[] {i, i * 17 % 40}).iterator());
    }

    @Override
    public Statistic getStatistic() {
      return Statistics.of(40d, List.of(), RelCollations.createSingleton(0));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT t.id, (SELECT COUNT(*) FROM a JOIN b ON a.x = b.x AND a.id < b.id) FROM t",
        "SELECT * FROM t, (SELECT a.x, MAX(b.id) FROM a JOIN b ON a.x = b.x GROUP BY a.x)",
        "SELECT * FROM t LEFT JOIN (SELECT a.id, b.id AS j, COUNT(*) FROM a JOIN b ON a.id <> b.id"
            + " GROUP BY a.id, b.id) v ON MOD(t.id * v.j, 97) = 96"
      })
  void aNestedLoopDoesNotRunAnAggregateForEachRow(String sql) throws SQLException {
    long readByStock = HOST.run(HOST.database().stock(), sql).rowsRead();
    int openInStock = METER.usage().mostOpen();
    assertThat(HOST.rewrites(sql).rowsRead()).isLessThanOrEqualTo(2 * readByStock);
    assertThat(METER.usage().mostOpen()).isLessThanOrEqualTo(openInStock);
  }

  @Test
  void norASubquery() throws SQLException {
    String sql = "SELECT * FROM t, (SELECT a.id, (SELECT COUNT(*) FROM b WHERE b.x < a.x) FROM a)";
    assertThat(HOST.rewrites(sql).rowsRead()).isLessThan(30 * 60);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM (SELECT id, (SELECT COUNT(*) FROM b WHERE b.x < s.x) n FROM sorted s) WHERE"
            + " n > 1 ORDER BY id",
        "SELECT * FROM (SELECT * FROM sorted s WHERE EXISTS (SELECT 1 FROM b WHERE b.x < s.x OR"
            + " b.id > s.x + 50)) WHERE RAND() < 2 ORDER BY id",
        "SELECT * FROM sorted s WHERE (SELECT COUNT(*) FROM b WHERE b.x < s.x) > 3 ORDER BY id"
            + " LIMIT 7",
        "SELECT id, SUM(x) OVER (ORDER BY id) FROM sorted s WHERE NOT EXISTS (SELECT 1 FROM b WHERE"
            + " b.x > s.x + 20) ORDER BY id"
      })
  void theOrderOfAnInputIsNotTakenForTheOperators(String sql) throws SQLException {
    Database chunked = HOST.database().with("faqaiTuning", Database.TINY_THRESHOLDS);
    assertThat(chunked.queryRewritten(sql).lines()).isEqualTo(chunked.stock().query(sql).lines());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT noted(a.x), SUM(noted(b.x)) FROM a JOIN b ON noted(a.x) < b.x GROUP BY noted(a.x)",
        "SELECT COUNT(*) FROM a JOIN b ON a.x < b.x AND noted(a.id + b.id) > 30",
        "SELECT a.id, MAX(noted(a.id * b.id)) FROM a JOIN b ON a.x < b.x GROUP BY a.id",
        "SELECT a.id, b.id FROM a JOIN b ON a.x < b.x AND noted(a.id + b.id) > 30"
      })
  void aUsersFunctionRunsOnTheCallersThread(String sql) throws SQLException {
    CALLERS.clear();
    HOST.with("faqaiThreads", 4).with("faqaiTuning", "parallelRows:1,batchRows:16").rewrites(sql);
    assertThat(CALLERS).containsExactly(Thread.currentThread());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "topDownOpt=true",
        "forceDecorrelate=false",
        "conformance=BIG_QUERY",
        "typeCoercion=false"
      })
  void aConnectionsOtherSettingsChangeNothing(String setting) throws SQLException {
    SideBySide host = HOST.with(setting.split("=")[0], setting.split("=")[1]);
    host.rewrites(
        "SELECT * FROM (SELECT a.x, COUNT(*) n FROM a JOIN b ON a.x < b.x + 1 GROUP BY a.x) v, t"
            + " WHERE v.x > 3");
    host.rewrites("SELECT a.id, (SELECT SUM(b.x) FROM b WHERE b.x < a.x - 2) FROM a ORDER BY 2");
  }
}
