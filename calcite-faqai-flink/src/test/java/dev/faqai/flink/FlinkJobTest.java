// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.util.List;
import org.apache.flink.table.api.CompiledPlan;
import org.apache.flink.types.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs that run without us run with us, on the cluster that Flink starts by itself for each. */
@Timeout(600)
class FlinkJobTest {
  private static final String OPERATOR = "FaqAi(";
  private static final String TINY =
      "taskmanager.memory.managed.size=32m taskmanager.numberOfTaskSlots=2 parallelism.default=2";

  /** Returns a session with the table {@code t}. Options are pairs of the form name=value. */
  private static Session session(String options, int rows) {
    return Session.local(options)
        .sequence(
            "t",
            rows,
            """
            x AS MOD(id * 7, 1000), y AS MOD(id * 13, 1000), s AS RPAD(CAST(id AS STRING), 1000, 'x'),
            ts AS TIMESTAMPADD(MINUTE, id, TIMESTAMP '2024-01-01 00:00:00.000')
            """);
  }

  private static void assertEqualsStock(String options, int rows, String sql) throws Exception {
    Session ours = session(options, rows).install();
    assertThat(ours.tables.explainSql(sql)).contains(OPERATOR);
    assertThat(ours.run(sql).texts()).isEqualTo(session(options, rows).run(sql).texts());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parallelism.default=4 pipeline.max-parallelism=2",
        "parallelism.default=-1",
        // Several slices in each subtask.
        "parallelism.default=-1 pipeline.max-parallelism=16"
            + " execution.batch.adaptive.auto-parallelism.avg-data-volume-per-task=8k",
      })
  void runsUnderAnyParallelism(String options) throws Exception {
    Session session = session(options, 1000).install();
    // Both x and y take each value below 1,000 once.
    long dominated = 0;
    for (int a = 0; a < 1000; a++) {
      for (int b = 0; b < 1000; b++) {
        dominated += a * 7 % 1000 < b * 7 % 1000 && a * 13 % 1000 < b * 13 % 1000 ? 1 : 0;
      }
    }
    String sql =
        "SELECT COUNT(*) FROM t a JOIN t b ON a.x < b.x UNION ALL"
            + " SELECT COUNT(*) FROM t a JOIN t b ON a.x - b.x < 0 AND a.y - b.y < 0";
    assertThat(session.tables.explainSql(sql)).contains(OPERATOR).doesNotContain("NestedLoop");
    assertThat(session.run(sql).rows())
        .containsExactlyInAnyOrder(Row.of(499_500L), Row.of(dominated));
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "parallelism.default=-1 pipeline.max-parallelism=16",
        "parallelism.default=1",
        "parallelism.default=16",
        "parallelism.default=24",
        "table.exec.resource.default-parallelism=7 pipeline.max-parallelism=3",
        "table.exec.resource.default-parallelism=20 parallelism.default=-1",
        "parallelism.default=8 execution.batch.adaptive.auto-parallelism.max-parallelism=2",
        "parallelism.default=-1 execution.batch.adaptive.auto-parallelism.min-parallelism=3",
        "parallelism.default=2 execution.batch.adaptive.auto-parallelism.min-parallelism=4"
            + " execution.batch.adaptive.auto-parallelism.max-parallelism=8",
        "parallelism.default=-1 execution.batch.adaptive.auto-parallelism.enabled=false",
        "parallelism.default=-1 jobmanager.scheduler=Default",
        "parallelism.default=3 pipeline.operator-chaining.enabled=false",
        "parallelism.default=2 execution.batch-shuffle-mode=ALL_EXCHANGES_HYBRID_FULL",
        "parallelism.default=2 execution.batch.speculative.enabled=true",
        "parallelism.default=2 taskmanager.numberOfTaskSlots=2 taskmanager.memory.managed.size=1m"
      })
  void runsUnderOtherSettings(String options) throws Exception {
    runsUnderAnyParallelism(options);
  }

  @Tag("long")
  @Test
  void aOneToOneJoinRunsInLittleMemory() throws Exception {
    String from = " FROM t a JOIN t b ON a.id = b.id AND a.x <= b.x";
    assertEqualsStock(
        TINY, 400_000, "SELECT a.id, b.y, SUM(b.x), COUNT(*)" + from + " GROUP BY a.id, b.y");
    assertEqualsStock(TINY, 40_000, "SELECT a.s, SUM(b.y)" + from + " GROUP BY a.s");
  }

  @Test
  void aTotalThatFitsIsExactThoughItsPartsDoNot() throws Exception {
    Session session = session("parallelism.default=4", 400).install();
    session.tables.executeSql(
        "CREATE VIEW v AS SELECT id, CAST(IF(id < 200, '900000000000000000', '-900000000000000000')"
            + " AS DECIMAL(38, 18)) AS w FROM t");
    String sql =
        "SELECT SUM(b.w) FROM v a JOIN v b ON a.id < b.id AND b.id <= a.id + 1 UNION ALL"
            + " SELECT SUM(a.w) FROM v a JOIN v b ON a.id < b.id + 400 UNION ALL"
            + " SELECT AVG(b.w) FROM v a JOIN v b ON a.id < b.id AND b.id < 200";
    assertThat(session.tables.explainSql(sql)).contains(OPERATOR).doesNotContain("NestedLoop");
    assertThat(session.run(sql).rows())
        .extracting(row -> row.<BigDecimal>getFieldAs(0).longValueExact())
        .containsExactlyInAnyOrder(-900_000_000_000_000_000L, 0L, 900_000_000_000_000_000L);
  }

  @Test
  void aTotalThatDoesNotFitIsAnErrorThoughItsPartsDo() {
    Session session = session("parallelism.default=4", 6).install();
    session.tables.executeSql(
        "CREATE VIEW v AS SELECT id / 2 AS k, MOD(id, 2) AS x, CAST(IF(id < 9,"
            + " '60000000000000000000', '0') AS DECIMAL(38, 18)) AS w FROM t");
    assertThatThrownBy(
            () -> session.run("SELECT SUM(b.w) FROM v a JOIN v b ON a.k = b.k AND a.x < b.x"))
        .hasStackTraceContaining(
            "is 180000000000000000000.000000000000000000, which does not fit DECIMAL");
  }

  @Test
  void sinksShareAJoin() throws Exception {
    assertThat(insertInSeveralSinks(session("parallelism.default=2", 60).install(), true))
        .isNotEmpty()
        .isEqualTo(insertInSeveralSinks(session("parallelism.default=2", 60), false));
  }

  private static List<String> insertInSeveralSinks(Session session, boolean rewritten)
      throws Exception {
    createSinks(session);
    session.tables.executeSql(
        "CREATE VIEW v AS SELECT a.id, b.y FROM t a JOIN t b ON a.x BETWEEN b.x AND b.x + 20");
    String statements =
        """
        STATEMENT SET BEGIN
          INSERT INTO s1 SELECT id, COUNT(*) FROM v GROUP BY id;
          INSERT INTO s2 SELECT /*+ BROADCAST(t) */ v.id, t.x FROM v JOIN t ON v.y = t.y;
          INSERT INTO s2 SELECT a.y, COUNT(*) FROM t a JOIN t b ON a.x < b.y GROUP BY a.y;
        END
        """;
    assertThat(session.tables.explainSql("EXECUTE " + statements).contains(OPERATOR))
        .isEqualTo(rewritten);
    session.tables.executeSql("EXECUTE " + statements).await();
    return written();
  }

  @Test
  void aCompiledPlanHasFlinksJoin() throws Exception {
    Session session = session("parallelism.default=1", 10).install();
    createSinks(session);
    CompiledPlan plan =
        session.tables.compilePlanSql(
            "INSERT INTO s1 SELECT 1, COUNT(*) FROM t a JOIN t b ON a.x < b.x");
    assertThat(plan.asJsonString()).doesNotContainIgnoringCase("faqai");
    plan.execute().await();
    assertThat(written()).containsExactly("s1+I[1, 45]");
  }

  private static void createSinks(Session session) {
    TestConnector.WRITTEN.clear();
    for (String name : List.of("s1", "s2")) {
      session.tables.executeSql(
          "CREATE TABLE " + name + " (id INT, n BIGINT) WITH ('connector' = 'test')");
    }
  }

  private static List<String> written() {
    return TestConnector.WRITTEN.stream().sorted().toList();
  }

  @Tag("long")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT TUMBLE_START(a.ts, INTERVAL '1' HOUR), COUNT(*) FROM t a JOIN t b ON a.x < b.y"
            + " GROUP BY TUMBLE(a.ts, INTERVAL '1' HOUR)",
        "WITH v AS (SELECT a.ts, b.y FROM t a JOIN t b ON a.x < b.y - 900) SELECT window_start,"
            + " SUM(y) FROM TABLE(TUMBLE(TABLE v, DESCRIPTOR(ts), INTERVAL '1' HOUR)) GROUP BY"
            + " window_start, window_end",
        "SELECT * FROM (SELECT a.id, b.y, ROW_NUMBER() OVER (PARTITION BY a.id ORDER BY b.y) AS n"
            + " FROM t a JOIN t b ON a.x < b.y - 900) WHERE n <= 2",
        "SELECT n, u FROM (SELECT a.id, COUNT(*) AS n FROM t a JOIN t b ON a.x < b.y GROUP BY"
            + " a.id), UNNEST(ARRAY[id, id + 1]) AS z(u)",
        "SELECT a.id, COUNT(*) AS n FROM t a JOIN t b ON a.x < b.y GROUP BY a.id ORDER BY n DESC,"
            + " a.id LIMIT 5",
        "SELECT a.x FROM t a JOIN t b ON a.x < b.y - 900 INTERSECT ALL SELECT y FROM t",
        "SELECT * FROM (SELECT a.ts, COUNT(*) AS n FROM t a JOIN t b ON a.x < b.y GROUP BY a.ts)"
            + " MATCH_RECOGNIZE (ORDER BY ts MEASURES u.n AS m PATTERN (u) DEFINE u AS u.n > 50)",
        "SELECT MOD(a.id, 3), GROUPING(MOD(a.id, 3)), COUNT(*), STDDEV_POP(b.y), MAX(b.s) FROM t a"
            + " JOIN t b ON a.x < b.y GROUP BY ROLLUP (MOD(a.id, 3))",
        "SELECT AVG(CAST(b.y AS TINYINT)), AVG(b.y * 0.01), SUM(CAST(b.y AS BIGINT) *"
            + " 1000000000000), AVG(b.y * 1e0) FROM t a JOIN t b ON a.x < b.y",
        "SELECT COUNT(*), MIN(CAST(a.ts AS TIME)), MAX(b.x > 5), MIN(CAST(b.ts AS"
            + " TIMESTAMP_LTZ(3))) FROM t a JOIN t b ON CAST(a.ts AS TIMESTAMP_LTZ(3)) < CAST(b.ts"
            + " AS TIMESTAMP_LTZ(3))",
        "SELECT COUNT(*) FROM t a JOIN t b ON a.x = b.y * 1.0 AND a.id < b.id",
        "SELECT COUNT(*) FROM t a JOIN t b ON CAST(a.x AS BIGINT) = b.y * 1e0 AND a.id < b.id",
        "SELECT COUNT(*) FROM t a JOIN t b ON a.x < b.x AND 100 / (b.x - a.x) > 3",
        "SELECT COUNT(*) FROM t a JOIN t b ON a.x < b.x AND b.ts < CURRENT_TIMESTAMP AND a.id IN"
            + " (1, 2, 30)",
        "SELECT id FROM t a WHERE x NOT IN (SELECT y FROM t b WHERE b.id < a.id)",
        "SELECT COUNT(*) FROM t a JOIN (VALUES (100), (500)) AS b(x) ON a.x < b.x",
        "SELECT COUNT(*) FROM t a JOIN (SELECT x FROM t UNION ALL SELECT y FROM t) b ON a.x < b.x",
        "SELECT COUNT(*) FROM (SELECT * FROM t ORDER BY y LIMIT 9) a JOIN (SELECT y, COUNT(*) FROM"
            + " t GROUP BY y) b ON a.x < b.y",
      })
  void worksAmongFlinksOtherOperators(String sql) throws Exception {
    assertEqualsStock("parallelism.default=2", 150, sql);
  }
}
