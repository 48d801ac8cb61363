// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.planner.query.Plans;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.planner.calcite.CalciteConfig;
import org.apache.flink.table.planner.plan.nodes.physical.batch.BatchPhysicalExchange;
import org.apache.flink.table.planner.plan.optimize.program.BatchOptimizeContext;
import org.apache.flink.table.planner.plan.optimize.program.FlinkBatchProgram;
import org.apache.flink.table.planner.plan.optimize.program.FlinkChainedProgram;
import org.apache.flink.table.planner.plan.trait.FlinkRelDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When Flink's planner takes the operator, and what it still does for the sources. No job runs. */
class PlanTest {
  private static final String OPERATOR = "FaqAi(";
  private static final String PAIRS = " COUNT(*) FROM a JOIN b ON a.x < b.x";

  private final TableEnvironment stock = tables(EnvironmentSettings.inBatchMode());
  private final TableEnvironment ours = installed(tables(EnvironmentSettings.inBatchMode()));

  private static TableEnvironment tables(EnvironmentSettings settings) {
    TableEnvironment tables = TableEnvironment.create(settings);
    for (String name : List.of("a", "b", "c")) {
      tables.executeSql(
          "CREATE TABLE "
              + name
              + " (k INT, x INT, y INT, tags ARRAY<INT>, ts TIMESTAMP(3), lt TIMESTAMP_LTZ(3), p"
              + " INT, now AS PROCTIME()) PARTITIONED BY (p) WITH ('connector' = 'test')");
    }
    tables.executeSql(
        "CREATE TABLE u (k INT PRIMARY KEY NOT ENFORCED, x INT) WITH ('connector' = 'test')");
    return tables;
  }

  private static TableEnvironment installed(TableEnvironment tables) {
    FaqAiFlink.install(tables);
    return tables;
  }

  private static String plan(TableEnvironment tables, String sql) {
    String all = tables.explainSql(sql);
    return all.substring(all.indexOf("== Optimized Execution Plan"));
  }

  @Test
  void ourHintsOverrideTheMode() {
    assertThat(plan(ours, "SELECT /*+ NO_FAQAI */" + PAIRS))
        .isEqualTo(plan(stock, "SELECT" + PAIRS));
    assertThat(plan(ours, "SELECT (SELECT /*+ no_faqai */ MAX(y) FROM a WHERE a.x < c.x) FROM c"))
        .doesNotContain(OPERATOR);
    assertThat(plan(ours, "SELECT /*+ FAQAI */" + PAIRS.replace('<', '='))).contains(OPERATOR);
    ours.getConfig().set("faqaiMode", "OFF");
    assertThat(plan(ours, "SELECT /*+ FAQAI */" + PAIRS)).contains(OPERATOR);
  }

  @Test
  void streamingIgnoresOurHints() {
    assertThat(
            plan(
                installed(tables(EnvironmentSettings.inStreamingMode())),
                "SELECT /*+ FAQAI */" + PAIRS))
        .isEqualTo(plan(tables(EnvironmentSettings.inStreamingMode()), "SELECT" + PAIRS));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT /*+ NEST_LOOP(a) */" + PAIRS,
        "SELECT /*+ shuffle_hash(a) */" + PAIRS + " AND a.k = b.k",
        "SELECT /*+ SHUFFLE_MERGE(b) */ a.x, b.y FROM a LEFT JOIN b ON a.k = b.k AND a.x < b.x",
        "SELECT COUNT(*) FROM (SELECT /*+ BROADCAST(r) */ l.x FROM a l, b r WHERE l.k = r.k AND l.x"
            + " < r.x)",
        "SELECT COUNT(*) FROM a JOIN u ON a.k = u.k AND a.x < u.x",
        "SELECT a.y, m.x FROM a LEFT JOIN (SELECT k, MAX(x) AS x FROM b GROUP BY k) m ON a.k = m.k"
            + " AND a.x < m.x",
        "SELECT JSON_OBJECTAGG(CAST(k AS STRING) VALUE x) FROM a /*+ OPTIONS('o' = '1') */",
        "SELECT COUNT(*) FROM a JOIN b FOR SYSTEM_TIME AS OF a.now ON a.k = b.k AND a.x < b.x",
      })
  void keepsFlinksPlan(String sql) {
    assertThat(plan(ours, sql)).isEqualTo(plan(stock, sql));
  }

  @Test
  void aHintKeepsOnlyItsOwnJoin() {
    assertThat(
            plan(
                ours,
                "SELECT /*+ BROADCAST(c) */ * FROM (SELECT a.k,"
                    + PAIRS
                    + " GROUP BY a.k) t JOIN c ON t.k = c.k"))
        .contains(OPERATOR, "isBroadcast=[true]");
  }

  @Test
  void flinkStillChecksItsHints() {
    assertThatThrownBy(() -> plan(ours, "SELECT /*+ BROADCAST */" + PAIRS))
        .hasStackTraceContaining("expecting at least one table");
    assertThatThrownBy(() -> plan(ours, "SELECT /*+ FASTER */" + PAIRS))
        .hasStackTraceContaining("should be registered");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT * FROM (SELECT a.p, a.y," + PAIRS + " GROUP BY a.p, a.y) WHERE p = 1 AND y > 7",
        "SELECT x FROM a WHERE p = 1 AND y > 7 AND EXISTS (SELECT 1 FROM b WHERE a.x < b.x)",
        "SELECT n FROM (SELECT p, y, (SELECT SUM(b.y) FROM b WHERE b.x < a.x) AS n FROM a) WHERE p"
            + " = 1 AND y > 7",
        "SELECT COUNT(*) FROM (SELECT * FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE a.x < b.x))"
            + " WHERE p = 1 AND y > 7",
      })
  void sourcesStillGetFiltersPartitionsAndProjections(String sql) {
    assertThat(plan(ours, sql))
        .contains(OPERATOR, "partitions=[{p=1}]", "filter=[>(y, 7)]")
        .doesNotContain("tags");
  }

  @Test
  void aPhaseThatFailsOnTheOperatorGetsFlinksPlan() {
    TableEnvironment tables = tables(EnvironmentSettings.inBatchMode());
    FlinkChainedProgram<BatchOptimizeContext> phases =
        FlinkBatchProgram.buildProgram(tables.getConfig());
    phases.addLast(
        "picky",
        (rel, context) -> {
          if (hasOperator(rel)) {
            throw new IllegalStateException("Unknown node");
          }
          return rel;
        });
    install(tables, phases);
    assertThat(plan(tables, "SELECT" + PAIRS)).isEqualTo(plan(stock, "SELECT" + PAIRS));
    assertThatThrownBy(() -> plan(tables, "SELECT /*+ FAQAI */" + PAIRS))
        .hasMessage("Unknown node");
  }

  @Test
  void codeThatCannotBeGeneratedGetsFlinksPlan() {
    TableEnvironment tables = tables(EnvironmentSettings.inBatchMode());
    FlinkChainedProgram<BatchOptimizeContext> phases =
        FlinkBatchProgram.buildProgram(tables.getConfig());
    phases.addLast(
        "faulty",
        (rel, context) ->
            hasOperator(rel)
                ? new BatchPhysicalExchange(
                    rel.getCluster(),
                    rel.getTraitSet(),
                    rel,
                    FlinkRelDistribution.ROUND_ROBIN_DISTRIBUTED())
                : rel);
    install(tables, phases);
    assertThat(plan(tables, "SELECT" + PAIRS)).isEqualTo(plan(stock, "SELECT" + PAIRS));
  }

  @Test
  void aWindowFindsItsTimeAboveTheOperator() {
    assertThat(plan(ours, "SELECT" + PAIRS + " GROUP BY TUMBLE(a.ts, INTERVAL '1' HOUR)"))
        .contains(OPERATOR);
  }

  private static boolean hasOperator(RelNode rel) {
    return Plans.nodes(rel).stream().anyMatch(node -> node.getRelTypeName().contains("FaqAi"));
  }

  @Test
  void aProgramWithoutOurPlaceGetsFlinksPlan() {
    TableEnvironment tables = tables(EnvironmentSettings.inBatchMode());
    FlinkChainedProgram<BatchOptimizeContext> phases =
        FlinkBatchProgram.buildProgram(tables.getConfig());
    phases.remove(FlinkBatchProgram.JOIN_REWRITE());
    install(tables, phases);
    assertThat(plan(tables, "SELECT" + PAIRS)).isEqualTo(plan(stock, "SELECT" + PAIRS));
  }

  private static void install(
      TableEnvironment tables, FlinkChainedProgram<BatchOptimizeContext> phases) {
    tables
        .getConfig()
        .setPlannerConfig(CalciteConfig.createBuilder().replaceBatchProgram(phases).build());
    FaqAiFlink.install(tables);
  }
}
