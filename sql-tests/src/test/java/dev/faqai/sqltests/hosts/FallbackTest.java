// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.hosts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.FaqAiPrograms;
import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.FaqAi;
import dev.faqai.sqltests.support.Database;
import dev.faqai.sqltests.support.Prepared;
import dev.faqai.sqltests.support.TestTable;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.util.Holder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A host's own phases, which may fail on the operator or replace the planner's rules. */
class FallbackTest {
  private static final String SQL =
      "SELECT a.x, COUNT(*) FROM t a JOIN t b ON a.x < b.x GROUP BY a.x";
  private static final String CORRELATED =
      "SELECT a.x, (SELECT COUNT(*) FROM t b WHERE a.x < b.x) FROM t a";
  private static final TestTable TABLE = TestTable.parse("x, y", "1, null ; 2, 5 ; 2, 0 ; 3, null");
  private static final SideBySide HOST = new SideBySide(Database.auto().withTable("t", TABLE));

  private static void reject(RelNode rel) {
    if (Plans.nodes(rel).stream().anyMatch(FaqAi.class::isInstance)) {
      throw new AssertionError("unknown node");
    }
  }

  /** Fails in the middle of Volcano's search. */
  private static final class Intolerant extends RelOptRule {
    @SuppressWarnings("deprecation")
    Intolerant() {
      super(operand(RelNode.class, any()));
    }

    @Override
    public void onMatch(RelOptRuleCall call) {
      if (call.rel(0) instanceof FaqAi) {
        throw new IllegalStateException("unknown node");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {SQL, CORRELATED})
  void aRuleThatFailsOnTheOperatorLeavesTheStockPlan(String sql) throws SQLException {
    Consumer<RelOptPlanner> addRule = planner -> planner.addRule(new Intolerant());
    try (Hook.Closeable ignored = Hook.PLANNER.addThread(addRule)) {
      HOST.declines(sql, "unknown node");
      assertThatThrownBy(() -> HOST.with("faqaiMode", "FORCE").rewrites(sql))
          .hasRootCauseMessage("unknown node");
    }
  }

  @Test
  void soDoesAStepBeforeTheProgram() throws SQLException {
    try (Hook.Closeable ignored =
        Hook.TRIMMED.addThread((Consumer<RelNode>) FallbackTest::reject)) {
      HOST.declines(CORRELATED, "unknown node");
    }
  }

  @Test
  void soDoesCodeGeneration() throws SQLException {
    Consumer<String> compiler =
        code -> {
          if (code.contains("dev.faqai")) {
            throw new IllegalStateException("cannot compile");
          }
        };
    try (Hook.Closeable ignored = Hook.JAVA_PLAN.addThread(compiler)) {
      HOST.declines(SQL, "cannot compile");
    }
  }

  @Test
  void aProgramThatReplacesThePlannersRulesStillGetsTheOperator() throws SQLException {
    Consumer<Holder<Program>> own =
        program ->
            program.set(
                Programs.sequence(Programs.ofRules(Programs.RULE_SET), Programs.CALC_PROGRAM));
    try (Hook.Closeable ignored = Hook.PROGRAM.addThread(own)) {
      HOST.rewrites(SQL);
    }
  }

  @Test
  void aHostsProgramIsKeptFromReducingACase() throws SQLException {
    String sql = "SELECT COUNT(*) FROM t a JOIN t b ON a.x < b.x WHERE COALESCE(a.y, 1) < a.x + 1";
    List<RelOptPlanner> planners = new ArrayList<>();
    List<Boolean> hadRule = new ArrayList<>();
    Consumer<Holder<Program>> own =
        program ->
            program.set(
                Programs.sequence(
                    Programs.standard(),
                    (planner, rel, traits, materializations, lattices) -> {
                      planners.add(planner);
                      hadRule.add(planner.getRules().contains(CoreRules.FILTER_REDUCE_EXPRESSIONS));
                      return rel;
                    }));
    try (Hook.Closeable ignored = Hook.PROGRAM.addThread(own)) {
      // (1, NULL) is below three rows, and (2, 0) below one.
      assertThat(HOST.database().queryRewritten(sql).lines()).containsExactly("4");
    }
    assertThat(hadRule).containsExactly(false);
    assertThat(planners.get(0).getRules()).contains(CoreRules.FILTER_REDUCE_EXPRESSIONS);
  }

  @ParameterizedTest
  @ValueSource(strings = {SQL, CORRELATED})
  void theStandardProgramFallsBackUnderFrameworks(String sql) throws Exception {
    assertThat(plan(sql, FaqAiPrograms.standard(FaqAiMode.AUTO), rel -> rel))
        .contains(Prepared.OPERATOR);
    UnaryOperator<RelNode> addRule =
        rel -> {
          rel.getCluster().getPlanner().addRule(new Intolerant());
          return rel;
        };
    assertThat(plan(sql, FaqAiPrograms.standard(FaqAiMode.AUTO), addRule))
        .isEqualTo(plan(sql, Programs.standard(), addRule));
  }

  /** A node of a host's own. */
  private static final class Audit extends SingleRel {
    Audit(RelNode input) {
      super(input.getCluster(), input.getTraitSet(), input);
    }

    @Override
    public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
      return new Audit(sole(inputs));
    }
  }

  @Test
  void anUnknownNodeAboveOrBelowKeepsTheJoinUnlessForced() throws Exception {
    UnaryOperator<RelNode> below =
        rel -> Plans.transform(rel, node -> node instanceof TableScan ? new Audit(node) : node);
    for (UnaryOperator<RelNode> change : List.<UnaryOperator<RelNode>>of(Audit::new, below)) {
      assertThat(plan(SQL, FaqAiPrograms.rewrite(FaqAiMode.AUTO), change))
          .contains("LogicalJoin")
          .doesNotContain("FaqAi");
      assertThat(plan(SQL, FaqAiPrograms.rewrite(FaqAiMode.FORCE), change))
          .contains("LogicalFaqAi");
    }
  }

  private static String plan(String sql, Program program, UnaryOperator<RelNode> change)
      throws Exception {
    SchemaPlus schema = Frameworks.createRootSchema(false);
    schema.add("t", TABLE);
    try (Planner planner =
        Frameworks.getPlanner(
            Frameworks.newConfigBuilder()
                .defaultSchema(schema)
                .parserConfig(SqlParser.config().withCaseSensitive(false))
                .programs(program)
                .build())) {
      RelNode rel = change.apply(planner.rel(planner.validate(planner.parse(sql))).project());
      return RelOptUtil.toString(
          planner.transform(0, rel.getTraitSet().replace(EnumerableConvention.INSTANCE), rel));
    }
  }
}
