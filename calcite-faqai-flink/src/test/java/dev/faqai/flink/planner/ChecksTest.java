// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.config.FaqAiMode;
import dev.faqai.flink.FaqAiFlink;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.recognize.Phases;
import dev.faqai.rel.FaqAi;
import java.util.List;
import org.apache.calcite.rel.RelDistributions;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalExchange;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.planner.operations.PlannerQueryOperation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@link Support}, {@link Parents} and {@link QueryHints} decline. */
class ChecksTest {
  private static final TableEnvironment TABLES =
      TableEnvironment.create(EnvironmentSettings.inBatchMode());
  private static final String PAIRS = " COUNT(*) FROM a, b WHERE ";

  static {
    FaqAiFlink.install(TABLES);
    for (String name : List.of("a", "b")) {
      TABLES.executeSql(
          "CREATE TABLE "
              + name
              + " (x INT, f FLOAT, d DECIMAL(8, 2), ts TIMESTAMP(9)) WITH ('connector' = 'test')");
    }
  }

  private static RelNode logical(String sql) {
    return ((PlannerQueryOperation) TABLES.sqlQuery(sql).getQueryOperation()).getCalciteTree();
  }

  private static FaqAi operator(String sql) {
    RelNode plan = logical(sql);
    return (FaqAi)
        Plans.nodes(
                new Phases(rule -> rule.withEnumerable(false), plan, FaqAiMode.FORCE, reason -> {})
                    .rewriteJoins(plan))
            .stream()
            .filter(FaqAi.class::isInstance)
            .findFirst()
            .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          COUNT(*)            | a.ts < b.ts         | a value of type TIMESTAMP(9)
          COUNT(DISTINCT b.d) | a.x < b.x           | cannot be merged
          COUNT(*)            | a.f + b.f < a.f     | rules of its own for +
          COUNT(*)            | (a.d + b.d) / 3 < 1 | rules of its own for /
          """)
  void whatFlinkComputesDifferentlyIsDeclined(String call, String condition, String reason) {
    FaqAi operator = operator("SELECT " + call + " FROM a, b WHERE " + condition);
    assertThatThrownBy(() -> Support.check(operator, FaqAiMode.FORCE))
        .isInstanceOf(Declined.class)
        .hasMessageContaining(reason);
  }

  @Test
  void aJoinOnKeysAloneIsTakenOnlyByForce() {
    FaqAi operator = operator("SELECT" + PAIRS + "a.x = b.x");
    Support.check(operator, FaqAiMode.FORCE);
    assertThatThrownBy(() -> Support.check(operator, FaqAiMode.AUTO))
        .hasMessageContaining("no inequality");
  }

  @Test
  void anUnknownNodeMayStandAnywhereButAboveTheOperator() {
    FaqAi operator = operator("SELECT" + PAIRS + "a.x < b.x");
    RelNode aside = LogicalExchange.create(operator.getInput(0), RelDistributions.SINGLETON);
    assertThat(Parents.check(aside)).isSameAs(aside);
    assertThat(Parents.check(operator)).isSameAs(operator);
    assertThatThrownBy(
            () -> Parents.check(LogicalExchange.create(operator, RelDistributions.SINGLETON)))
        .hasMessageContaining("below a LogicalExchange");
  }

  @Test
  void aJoinWithOneOfFlinksHintsMustBeKept() {
    RelNode hinted = logical("SELECT /*+ NEST_LOOP(a) */" + PAIRS + "a.x < b.x");
    RelNode rewritten = operator("SELECT" + PAIRS + "a.x < b.x");
    QueryHints.checkKept(hinted, hinted);
    QueryHints.checkKept(logical("SELECT /*+ FAQAI */" + PAIRS + "a.x < b.x"), rewritten);
    assertThatThrownBy(() -> QueryHints.checkKept(hinted, rewritten)).isInstanceOf(Declined.class);
  }
}
