// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Throwables;
import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Limits;
import dev.faqai.support.Host;
import dev.faqai.support.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.junit.jupiter.api.Test;

/** What a rule does when a query is past a limit, or the rule itself is at fault. */
class RuleFailureTest {
  private static final Host HOST = new Host(new Tables(1, 5).schema());
  private static final String SQL = "SELECT COUNT(*) FROM a JOIN b ON a.x < b.x";

  private final List<String> reasons = new ArrayList<>();

  private RelNode apply(FaqAiRule.Config rule, RelNode rel) {
    HepPlanner planner =
        new HepPlanner(
            HepProgram.builder().addRuleInstance(rule.withReasons(reasons::add).toRule()).build());
    planner.setRoot(rel);
    return planner.findBestExp();
  }

  private static FaqAiRule.Config failing(FaqAiMode mode, RuntimeException failure) {
    return FaqAiRule.Config.AGGREGATE
        .withMode(mode)
        .withRewrite(
            (rel, unused) -> {
              throw failure;
            });
  }

  private void declines(RelNode rel, String reason) {
    assertThat(RelOptUtil.toString(apply(FaqAiRule.Config.AGGREGATE, rel)))
        .isEqualTo(RelOptUtil.toString(rel));
    assertThat(reasons).anyMatch(given -> given.contains(reason));
  }

  @Test
  void autoKeepsTheStockPlanAndSaysWhy() {
    RelNode rel = HOST.logical(SQL);
    RelNode result = apply(failing(FaqAiMode.AUTO, new IllegalStateException("broken")), rel);
    assertThat(RelOptUtil.toString(result)).isEqualTo(RelOptUtil.toString(rel));
    assertThat(reasons).isNotEmpty().allMatch(reason -> reason.contains("broken"));
  }

  @Test
  void forceThrows() {
    RuntimeException failure = new IllegalStateException("broken");
    assertThatThrownBy(() -> apply(failing(FaqAiMode.FORCE, failure), HOST.logical(SQL)))
        .satisfies(thrown -> assertThat(Throwables.getCausalChain(thrown)).contains(failure));
  }

  @Test
  void autoDoesNotSwallowACancellation() {
    RuntimeException stop = new CancellationException();
    assertThatThrownBy(() -> apply(failing(FaqAiMode.AUTO, stop), HOST.logical(SQL)))
        .satisfies(thrown -> assertThat(Throwables.getCausalChain(thrown)).contains(stop));
  }

  @Test
  void declinesTooManyTables() {
    RelBuilder builder =
        RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(HOST.schema()).build());
    builder.scan("a");
    for (int i = 0; i < Limits.TABLES; i++) {
      builder.scan("b");
      builder.join(
          JoinRelType.INNER, builder.lessThan(builder.field(2, 0, 0), builder.field(2, 1, 0)));
    }
    declines(
        builder.aggregate(builder.groupKey(), builder.count()).build(),
        "more than " + Limits.TABLES + " tables");
  }

  @Test
  void declinesAnExpressionThatInliningMakesHuge() {
    RelBuilder builder =
        RelFactories.LOGICAL_BUILDER
            .create(HOST.logical(SQL).getCluster(), null)
            .transform(config -> config.withBloat(-1));
    builder.push(HOST.logical("SELECT a.v + b.v FROM a JOIN b ON a.x < b.x"));
    for (int size = 1; size < Limits.EXPRESSION_NODES; size *= 2) {
      builder.project(builder.call(SqlStdOperatorTable.PLUS, builder.field(0), builder.field(0)));
    }
    declines(builder.aggregate(builder.groupKey(), builder.sum(builder.field(0))).build(), "parts");
  }

  @Test
  void declinesTooManyOuterJoins() {
    String joins =
        IntStream.range(0, 7)
            .mapToObj(i -> " LEFT JOIN b b%d ON a.x < b%d.x".formatted(i, i))
            .collect(Collectors.joining());
    declines(HOST.logical("SELECT COUNT(*) FROM a" + joins), "outer joins expand");
  }
}
