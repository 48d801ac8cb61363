// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.config.FaqAiMode;
import dev.faqai.support.CalciteRelease;
import dev.faqai.support.Host;
import dev.faqai.support.Tables;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.hep.HepMatchOrder;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.hep.HepProgramBuilder;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules in a host's own planners. */
class PlannersTest {
  private static final Tables TABLES = new Tables(2, 25);
  private static final Host HOST = new Host(TABLES.claiming(10_000));

  static List<String> joins() {
    return List.of(
        "SELECT a.k, COUNT(*), SUM(b.v) FROM a JOIN b ON a.x < b.x AND a.y > b.y GROUP BY a.k",
        "SELECT COUNT(*), MAX(c.v) FROM a, b, c WHERE a.x < b.x AND b.y <= c.y AND c.v > 0",
        "SELECT a.id, COUNT(b.id) FROM a LEFT JOIN b ON b.x BETWEEN a.x AND a.y GROUP BY a.id",
        "SELECT a.id, b.id FROM a JOIN b ON a.x > b.y + 3");
  }

  static List<String> subQueries() {
    return List.of(
        "SELECT id, (SELECT SUM(b.v) FROM b WHERE b.x < a.x) FROM a",
        "SELECT COUNT(*) FROM a WHERE NOT EXISTS (SELECT 1 FROM b WHERE b.y < a.x)");
  }

  private static Program hep(List<RelOptRule> rules) {
    HepProgramBuilder program = HepProgram.builder().addMatchOrder(HepMatchOrder.TOP_DOWN);
    rules.forEach(program::addRuleInstance);
    return Programs.of(program.build(), true, DefaultRelMetadataProvider.INSTANCE);
  }

  private static Program volcano(List<RelOptRule> more) {
    List<RelOptRule> rules = new ArrayList<>(EnumerableRules.rules());
    rules.add(FaqAiRules.TO_ENUMERABLE);
    rules.addAll(more);
    return Programs.sequence(
        Programs.ofRules(rules), Programs.calc(DefaultRelMetadataProvider.INSTANCE));
  }

  private static void check(String sql, Program program) {
    RelNode plan = HOST.plan(sql, program);
    assertThat(RelOptUtil.toString(plan))
        .containsOnlyOnce("EnumerableFaqAi")
        .doesNotContain("Join(");
    assertThat(HOST.rows(plan)).isNotEmpty().isEqualTo(HOST.stockRows(sql));
  }

  @ParameterizedTest
  @MethodSource({"joins", "subQueries"})
  void hep(String sql) {
    check(sql, Programs.sequence(hep(FaqAiRules.rules(FaqAiMode.AUTO)), volcano(List.of())));
  }

  @ParameterizedTest
  @MethodSource({"joins", "subQueries"})
  void volcanoAlone(String sql) {
    if (subQueries().contains(sql)) {
      CalciteRelease.assumeAtLeast("1.40", "Enumerable rules that refuse a subquery");
    }
    check(sql, volcano(FaqAiRules.rules(FaqAiMode.AUTO)));
  }

  @ParameterizedTest
  @MethodSource({"joins", "subQueries"})
  void standardProgram(String sql) {
    check(sql, FaqAiPrograms.standard(FaqAiMode.AUTO));
  }

  @ParameterizedTest
  @MethodSource({"joins", "subQueries"})
  void phaseBeforeCalcitesProgram(String sql) {
    check(sql, Programs.sequence(FaqAiPrograms.rewrite(FaqAiMode.AUTO), Programs.standard()));
  }

  @Test
  void volcanoAmongCalcitesDefaultRules() {
    check(
        "SELECT COUNT(*) FROM a, b, c WHERE a.x < b.x AND b.y <= c.y",
        Programs.sequence(
            (planner, rel, traits, materializations, lattices) -> {
              FaqAiRules.rules(FaqAiMode.AUTO).forEach(planner::addRule);
              planner.addRule(FaqAiRules.TO_ENUMERABLE);
              return rel;
            },
            Programs.standard()));
  }

  /** Both are valid and forced on the same tables; they differ in width, 1 against 2. */
  @Test
  void volcanoChoosesByWidth() {
    Program program = volcano(FaqAiRules.rules(FaqAiMode.FORCE));
    String path = "SELECT COUNT(*) FROM a JOIN b ON a.k = b.k JOIN c ON b.v = c.v AND ";
    assertThat(RelOptUtil.toString(HOST.plan(path + "b.x < c.x", program)))
        .contains("relaxedSharpSubw=[1]")
        .doesNotContain("Join(");
    Host large = new Host(TABLES.claiming(1e6));
    String opaque = "SELECT COUNT(*) FROM a JOIN b ON a.k = b.k AND MOD(a.x, b.x) = 1";
    assertThat(RelOptUtil.toString(large.plan(opaque, FaqAiPrograms.rewrite(FaqAiMode.FORCE))))
        .contains("relaxedSharpSubw=[2]");
    assertThat(RelOptUtil.toString(large.plan(opaque, program))).doesNotContain("FaqAi");
  }

  @Test
  void aPhaseInWhichNoRuleFiresReturnsTheVerySameTree() {
    RelNode rel = HOST.logical("SELECT a.id FROM a JOIN b ON a.k = b.k WHERE b.x > 1");
    assertThat(
            FaqAiPrograms.rewrite(FaqAiMode.FORCE)
                .run(rel.getCluster().getPlanner(), rel, rel.getTraitSet(), List.of(), List.of()))
        .isSameAs(rel);
  }

  @ParameterizedTest
  @CsvSource({"OFF, FAQAI, true", "FORCE, NO_FAQAI, false", "OFF, OTHER, false"})
  void hintsOverrideTheMode(FaqAiMode mode, String hint, boolean rewritten) {
    String sql = "SELECT /*+ " + hint + " */ COUNT(*) FROM a, b WHERE a.x < b.x";
    for (Program program : List.of(FaqAiPrograms.rewrite(mode), hep(FaqAiRules.rules(mode)))) {
      assertThat(RelOptUtil.toString(HOST.plan(sql, program)).contains("FaqAi"))
          .isEqualTo(rewritten);
    }
  }

  @ParameterizedTest
  @MethodSource("subQueries")
  void windowRulesInHep(String sql) {
    RelNode plan =
        HOST.plan(
            sql,
            Programs.sequence(hep(FaqAiRules.windowRules(FaqAiMode.AUTO)), Programs.standard()));
    assertThat(RelOptUtil.toString(plan)).contains("Window").doesNotContain("Join", "FaqAi");
    assertThat(HOST.rows(plan)).isEqualTo(HOST.stockRows(sql));
  }
}
