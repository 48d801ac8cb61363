// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.Plans;
import java.util.List;
import org.apache.calcite.plan.AbstractRelOptPlanner;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.hep.HepProgramBuilder;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.rules.AggregateJoinJoinRemoveRule;
import org.apache.calcite.rel.rules.AggregateJoinRemoveRule;
import org.apache.calcite.rel.rules.FilterAggregateTransposeRule;
import org.apache.calcite.rel.rules.FilterJoinRule;
import org.apache.calcite.rel.rules.FilterProjectTransposeRule;
import org.apache.calcite.rel.rules.JoinDeriveIsNotNullFilterRule;
import org.apache.calcite.rel.rules.JoinPushTransitivePredicatesRule;
import org.apache.calcite.rel.rules.ProjectJoinJoinRemoveRule;
import org.apache.calcite.rel.rules.ProjectJoinRemoveRule;
import org.apache.calcite.rel.rules.ReduceExpressionsRule;

/**
 * The host's own rules that must see a join before it is replaced: those that fold its constants,
 * derive filters from its keys, or remove it. Calcite's default planner has none of them.
 */
final class HostRules {
  private static final List<Class<?>> ON_JOINS =
      List.of(
          JoinPushTransitivePredicatesRule.class,
          JoinDeriveIsNotNullFilterRule.class,
          ReduceExpressionsRule.JoinReduceExpressionsRule.class,
          ReduceExpressionsRule.ProjectReduceExpressionsRule.class,
          AggregateJoinRemoveRule.class,
          AggregateJoinJoinRemoveRule.class,
          ProjectJoinRemoveRule.class,
          ProjectJoinJoinRemoveRule.class);

  /** These bring the filters to where the others look for them. */
  private static final List<Class<?>> ON_FILTERS =
      List.of(
          FilterJoinRule.class,
          FilterProjectTransposeRule.class,
          FilterAggregateTransposeRule.class);

  /** A rule that derives filters may never notice that it has done so. */
  private static final int MATCHES_PER_NODE = 10;

  private HostRules() {}

  /** Returns the very same tree if its planner has no such rule. */
  static RelNode apply(RelNode rel) {
    RelOptPlanner host = rel.getCluster().getPlanner();
    List<RelOptRule> onJoins = rulesOf(host, ON_JOINS);
    if (onJoins.isEmpty()) {
      return rel;
    }
    HepProgramBuilder program =
        HepProgram.builder()
            .addMatchLimit(MATCHES_PER_NODE * Plans.nodes(rel).size())
            .addRuleCollection(rulesOf(host, ON_FILTERS))
            .addRuleCollection(onJoins);
    HepPlanner planner =
        new HepPlanner(program.build(), host.getContext(), true, null, RelOptCostImpl.FACTORY);
    planner.setExecutor(host.getExecutor());
    planner.setRoot(rel);
    return planner.findBestExp();
  }

  private static List<RelOptRule> rulesOf(RelOptPlanner planner, List<Class<?>> kinds) {
    return planner.getRules().stream()
        .filter(rule -> kinds.stream().anyMatch(kind -> kind.isInstance(rule)))
        .filter(
            rule -> !(planner instanceof AbstractRelOptPlanner known && known.isRuleExcluded(rule)))
        .toList();
  }
}
