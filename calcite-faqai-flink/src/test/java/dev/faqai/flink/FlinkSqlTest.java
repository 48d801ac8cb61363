// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Locale;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.ScalarFunction;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs queries with and without the rules on one cluster. Stock Flink gives the expected rows. */
@Timeout(300)
class FlinkSqlTest {
  private static final int SUBTASKS = 4;

  /** Full of ties and NULLs. Half the rows have one key, and sums of {@code f} are exact. */
  private static final String COLUMNS =
      """
      i AS id,
      CASE WHEN MOD(r1, 2) = 0 THEN 0 ELSE NULLIF(MOD(r1, 23), 7) END AS k,
      MOD(r3, 4) AS g,
      NULLIF(MOD(r2, 41), 5) AS x,
      NULLIF(MOD(r3 / 7, 37), 11) AS y,
      NULLIF(MOD(r1 / 100, 90), 3) - 30 AS w,
      CAST(MOD(r2 / 50, 4000) * 0.01 AS DECIMAL(9, 2)) AS d,
      CASE MOD(r2, 31) WHEN 0 THEN SQRT(-1 - i) WHEN 1 THEN -0e0 * r1 ELSE MOD(r3, 80) / 4e0 - 5 END AS z,
      CAST(MOD(r1 / 9, 64) / 8e0 AS FLOAT) AS f,
      CASE MOD(r2, 5) WHEN 0 THEN '\uFF21' WHEN 1 THEN '\uD83D\uDE00' WHEN 2 THEN '\u00E9' ELSE 'a' END || CAST(MOD(r3, 9) AS STRING) AS s,
      CAST(CONCAT('2024-02-28 23:59:', CAST(10 + MOD(r2, 40) AS STRING), '.00000', CAST(MOD(r3, 4) AS STRING)) AS TIMESTAMP(6)) AS ts,
      TIMESTAMPADD(DAY, MOD(r1, 50), DATE '1969-12-10') AS dt
      """;

  private static LocalCluster cluster;
  private static Session stock;
  private static Session ours;

  @BeforeAll
  static void start() throws Exception {
    cluster = new LocalCluster(SUBTASKS, "512m");
    stock = session().set("parallelism.default", "1");
    ours = session().install();
  }

  @AfterAll
  static void stop() throws Exception {
    cluster.close();
  }

  private static Session session() {
    Session session =
        cluster.session().table("a", 300, COLUMNS).table("b", 400, COLUMNS).table("c", 20, COLUMNS);
    session.tables.createTemporarySystemFunction("scaled", Scaled.class);
    return session;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*), SUM(b.w), SUM(a.w), MIN(a.y), MAX(b.s), AVG(b.w), AVG(a.d), COUNT(a.y),"
            + " COUNT(b.y), SUM(a.f), AVG(b.f) FROM a JOIN b ON a.x < b.x",
        "SELECT a.g, COUNT(*), SUM(b.d), MIN(b.ts) FROM a JOIN b ON a.k = b.k AND a.x >= b.y GROUP"
            + " BY a.g",
        "SELECT a.g, b.s, COUNT(*), SUM(a.w * b.w), MAX(a.d - b.d) FROM a, b WHERE a.x < b.x AND"
            + " a.y < b.y GROUP BY a.g, b.s",
        "SELECT b.id, COUNT(*), SUM(a.w) FROM a JOIN b ON b.x BETWEEN a.x AND a.y GROUP BY b.id",
        "SELECT COUNT(*) FILTER (WHERE b.g = 1), SUM(a.w) FILTER (WHERE b.g > 1 AND a.g = 0),"
            + " MIN(a.w) FILTER (WHERE b.w = 9), MAX(b.w) FILTER (WHERE a.w = 9) FROM a JOIN b ON"
            + " a.d <= b.x",
        "SELECT a.id, COUNT(*), COUNT(b.id), SUM(b.w), SUM(a.w), MAX(b.dt) FROM a LEFT JOIN b ON"
            + " a.x > b.x + 9 GROUP BY a.id",
        "SELECT a.k, COUNT(*), SUM(COALESCE(b.w, 1)) FROM a LEFT JOIN b ON a.k = b.k AND a.x < b.y"
            + " - 25 WHERE b.g IS NULL OR b.g < a.g GROUP BY a.k",
        "SELECT COUNT(*), COUNT(a.id), COUNT(b.id) FROM a FULL JOIN b ON a.k = b.k AND a.x > b.x +"
            + " 30",
        "SELECT b.g, COUNT(*), SUM(a.d) FROM a RIGHT JOIN b ON a.dt + INTERVAL '20' DAY < b.dt"
            + " GROUP BY b.g",
        "SELECT id, s, ts, f FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND b.x > a.x +"
            + " 20)",
        "SELECT g, COUNT(*), SUM(w) FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.x > a.x + 10)"
            + " GROUP BY g",
        "SELECT id FROM a WHERE NOT EXISTS (SELECT 1 FROM a o WHERE o.x > a.x AND o.y > a.y)",
        "SELECT id, (SELECT SUM(b.w) FROM b WHERE b.k = a.k AND b.x < a.x) FROM a",
        "SELECT a.id, b.id, a.d + b.d FROM a JOIN b ON b.x BETWEEN a.x - 1 AND a.x + 1 AND a.k ="
            + " b.k",
        "SELECT COUNT(*), SUM(b.w), MIN(a.s), AVG(a.w) FROM a JOIN b ON a.x > b.x + 100",
        "SELECT a.g, COUNT(*) FROM a JOIN (SELECT * FROM b WHERE id < 0) e ON a.x < e.x GROUP BY"
            + " a.g",
        "SELECT c.g, COUNT(*), SUM(a.w) FROM a JOIN b ON a.k = b.k AND a.x < b.x JOIN c ON b.k ="
            + " c.k AND b.y < c.y GROUP BY c.g",
        "SELECT COUNT(*), SUM(c.w) FROM a JOIN b ON a.y = b.y JOIN c ON a.x + b.x < c.x",
        "SELECT a.s, COUNT(*), MIN(b.s) FROM a JOIN b ON a.s < b.s GROUP BY a.s",
        "SELECT a.ts, COUNT(*) FROM a JOIN b ON b.ts > a.ts - INTERVAL '5' SECOND AND b.ts <= a.ts"
            + " GROUP BY a.ts",
        "SELECT COUNT(*), SUM(b.f) FROM a JOIN b ON a.z <= b.z",
        "SELECT a.g, a.k, COUNT(*), SUM(b.w) FROM a JOIN b ON ABS(a.x - b.x) <= 2 GROUP BY ROLLUP"
            + " (a.g, a.k)",
        "SELECT COUNT(*), SUM(scaled(b.w)) FROM a JOIN b ON a.k IS NOT DISTINCT FROM b.k AND"
            + " scaled(a.x) < b.x AND MOD(a.id + b.id, 3) = 0",
        "SELECT a.g, COUNT(DISTINCT b.y) FROM a JOIN b ON a.x > b.x + 35 GROUP BY a.g",
        "SELECT a.id FROM a JOIN c ON a.x < c.x - 30 UNION ALL SELECT x.id FROM c x JOIN c y ON x.k"
            + " = y.k UNION ALL SELECT COUNT(*) FROM a p, a q WHERE p.x < q.y",
        "SELECT c.id, t.n FROM c JOIN (SELECT a.x, COUNT(*) AS n FROM a JOIN b ON a.x < b.x GROUP"
            + " BY a.x HAVING COUNT(*) > 500) t ON c.x = t.x",
      })
  void equalsStockFlink(String sql) throws Exception {
    assertEqualsStock(ours, sql);
  }

  /** Flink sums floating squares in an order of its own, so results are compared to nine digits. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT VAR_POP(b.w), VAR_SAMP(b.d), STDDEV_POP(a.w), STDDEV_SAMP(a.d - b.d), COUNT(*),"
            + " VAR_POP(b.z) FILTER (WHERE b.z > -9), VAR_POP(b.z), VAR_SAMP(b.w + 1e3) FROM a JOIN"
            + " b ON a.x < b.x",
        "SELECT a.g, b.g, VARIANCE(b.d), STDDEV(b.w * 1e0), AVG(b.d) FROM a LEFT JOIN b ON a.k ="
            + " b.k AND a.x < b.y - 25 GROUP BY ROLLUP (a.g, b.g)",
        "SELECT id, (SELECT VAR_SAMP(b.d) FROM b WHERE b.k = a.k AND b.x < a.x) FROM a",
        "SELECT VAR_POP(b.w), COUNT(*) FROM a JOIN b ON a.x > b.x + 100"
      })
  void variancesListNoPairs(String sql) throws Exception {
    assertThat(ours.tables.explainSql(sql))
        .contains("FaqAi(")
        .doesNotContain("output=[ROWS]", "WELFORD");
    Session.Result actual = ours.run(sql);
    Session.Result expected = stock.run(sql);
    assertThat(actual.schema()).isEqualTo(expected.schema());
    assertThat(toNineDigits(actual)).isEqualTo(toNineDigits(expected));
  }

  @Test
  void aVarianceDoesNotCancelAcrossSubtasks() throws Exception {
    String sql = "SELECT VAR_SAMP(b.w + %s) FROM a JOIN b ON a.x < b.x";
    assertThat(toNineDigits(ours.run(sql.formatted("1e15"))))
        .isEqualTo(toNineDigits(stock.run(sql.formatted("0e0"))));
  }

  private static List<String> toNineDigits(Session.Result result) {
    for (Row row : result.rows()) {
      for (int i = 0; i < row.getArity(); i++) {
        if (row.getField(i) instanceof Double value) {
          row.setField(i, String.format(Locale.ROOT, "%.8e", value));
        }
      }
    }
    return result.texts();
  }

  private static void assertEqualsStock(Session session, String sql) throws Exception {
    Session.Result actual = session.run(sql);
    Session.Result expected = stock.run(sql);
    assertThat(cluster.rowsPerSubtask(actual.job())).hasSize(SUBTASKS);
    assertThat(actual.schema()).isEqualTo(expected.schema());
    assertThat(actual.texts()).isEqualTo(expected.texts());
  }

  /** With two subtasks, rows go straight to the join by their key. */
  @Test
  void hashesWithoutASample() throws Exception {
    String sql =
        "SELECT a.g, COUNT(*), COUNT(b.id), SUM(b.d) FROM a FULL JOIN b ON a.s = b.s AND a.g = b.k"
            + " AND a.x < b.x GROUP BY a.g UNION ALL SELECT 9, COUNT(*), SUM(a.id), SUM(b.d) FROM a"
            + " JOIN b ON a.ts = b.ts AND a.x < b.x";
    Session.Result actual = session().install().set("parallelism.default", "2").run(sql);
    assertThat(cluster.rowsPerSubtask(actual.job())).hasSize(2);
    assertThat(actual.texts()).isEqualTo(stock.run(sql).texts());
  }

  @Test
  void runsInLittleMemoryWithPipelinedShuffles() throws Exception {
    assertEqualsStock(
        session()
            .install()
            .set("faqaiMemory", "24k")
            .set("execution.batch-shuffle-mode", "ALL_EXCHANGES_PIPELINED")
            .set("jobmanager.scheduler", "Default"),
        "SELECT COUNT(*), MAX(a.s), SUM(b.d) FROM a JOIN b ON a.x < b.x AND a.s < b.s");
  }

  @ParameterizedTest
  @ValueSource(strings = {"p.x < q.x", "p.k = q.k AND p.x < q.x"})
  void noSubtaskGetsTwiceItsShare(String condition) throws Exception {
    int rows = 20_000;
    String columns = "MOD(r1, 2) * MOD(r2, 1000) AS k, r3 AS x";
    Session session =
        cluster.session().install().table("p", rows, columns).table("q", rows, columns);
    assertThat(
            cluster.rowsPerSubtask(
                session.run("SELECT COUNT(*) FROM p JOIN q ON " + condition).job()))
        .hasSize(SUBTASKS)
        .allMatch(received -> received > 0 && received < 1.3 * 2 * rows / SUBTASKS);
  }

  @Test
  void totalThatDoesNotFitIsAnError() {
    assertThatThrownBy(() -> ours.run("SELECT SUM(b.w + 1000000) FROM a JOIN b ON a.x < b.x"))
        .hasStackTraceContaining(
            "which does not fit INTEGER; use SUM with its argument cast to DECIMAL(38, 0)");
  }

  @Test
  void explainShowsTheOperator() {
    assertThat(ours.tables.explainSql("SELECT COUNT(*) FROM a JOIN b ON a.k = b.k AND a.x < b.x"))
        .contains("FaqAi(", "relaxedFaqw=[1]", "distribution=[hash(", "with totals | grid]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT COUNT(*) FROM a JOIN b ON a.k = b.k",
        "SELECT COUNT(*) FROM a JOIN b ON a.f + b.f < 3",
        "SELECT COUNT(*) FROM a JOIN b ON (a.d + b.d) / 3 < 7",
        "SELECT COUNT(*) FROM a JOIN b ON CAST(a.ts AS TIMESTAMP(9)) < b.ts",
        "SELECT t.v FROM (SELECT DISTINCT x, ARRAY[x] AS v FROM a) t JOIN b ON t.x < b.x",
      })
  void keepsFlinksPlan(String sql) {
    assertThat(plan(ours, sql)).isEqualTo(plan(session(), sql));
  }

  private static String plan(Session session, String sql) {
    return session
        .tables
        .explainSql(sql)
        .replaceAll("anonymous_datastream_source\\$\\d+", "source");
  }

  @Test
  void modesAreReadForEachQuery() {
    Session session = session().install().install();
    String sql = "SELECT COUNT(*) FROM a JOIN b ON a.x < b.x";
    assertThat(plan(session.set("faqaiMode", "off"), sql)).isEqualTo(plan(session(), sql));
    assertThat(plan(session.set("faqaiMode", "FORCE"), sql.replace('<', '='))).contains("FaqAi(");
    assertThatThrownBy(() -> plan(session.set("faqaiMode", "on"), sql))
        .hasMessageContaining("faqaiMode is 'on', but must be AUTO, FORCE or OFF");
    assertThatThrownBy(() -> plan(session.set("faqaiMode", "AUTO").set("faqaiMemory", "lots"), sql))
        .hasMessageContaining("faqaiMemory is 'lots'");
  }

  @Test
  void streamingKeepsItsPlan() {
    Session session = new Session(new StreamExecutionEnvironment()).table("a", 10, "r1 AS x");
    String sql = "SELECT COUNT(*) FROM a p JOIN a q ON p.x < q.x";
    String before = plan(session, sql);
    assertThat(plan(session.install(), sql)).isEqualTo(before);
  }

  /** A function that works only if it has been opened. */
  public static final class Scaled extends ScalarFunction {
    private transient int factor;

    @Override
    public void open(FunctionContext context) {
      factor = 2;
    }

    public Integer eval(Integer value) {
      return value == null ? null : factor * value;
    }
  }
}
