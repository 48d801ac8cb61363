// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.planner.query.Plans;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.rules.ReduceExpressionsRule;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;

/**
 * Calcite's rule that reduces a filter, but for the conjuncts that have a CASE on a field. There it
 * loses the NULL test of a COALESCE, and forgets NaN. Only costs decide whether stock Calcite takes
 * that step, and a rewrite changes the costs.
 */
final class CautiousReduceRule extends ReduceExpressionsRule.FilterReduceExpressionsRule {
  static final RelOptRule INSTANCE = new CautiousReduceRule();

  private CautiousReduceRule() {
    super(
        FilterReduceExpressionsRuleConfig.DEFAULT
            .withDescription("ReduceExpressionsRule(FilterButForCase)")
            .as(FilterReduceExpressionsRuleConfig.class));
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    Filter filter = call.rel(0);
    if (!hasCase(filter.getCondition())) {
      super.onMatch(call);
      return;
    }
    List<RexNode> conjuncts = new ArrayList<>(RelOptUtil.conjunctions(filter.getCondition()));
    boolean changed = false;
    for (int i = 0; i < conjuncts.size(); i++) {
      if (!hasCase(conjuncts.get(i))) {
        List<RexNode> one = conjuncts.subList(i, i + 1);
        changed |= reduceExpressions(filter, one, RelOptPredicateList.EMPTY, true, true, false);
      }
    }
    if (changed) {
      RexBuilder rexBuilder = filter.getCluster().getRexBuilder();
      call.transformTo(
          filter.copy(
              filter.getTraitSet(),
              filter.getInput(),
              RexUtil.composeConjunction(rexBuilder, conjuncts)));
      call.getPlanner().prune(filter);
    }
  }

  private static boolean hasCase(RexNode condition) {
    return Plans.anyPart(condition, part -> part.isA(SqlKind.CASE) && !RexUtil.isConstant(part));
  }
}
