// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.planner.recognize.FaqAiRule;
import dev.faqai.planner.recognize.PruneEmptyRule;
import dev.faqai.rel.LogicalFaqAi;
import org.apache.calcite.plan.AbstractRelOptPlanner;
import org.apache.calcite.plan.RelOptListener;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.rules.CoreRules;
import org.apiguardian.api.API;

/**
 * Gives a Volcano planner the rules for a plan that has the operator, until it is closed. It acts
 * as the planner meets the nodes, since a host's program may first replace all the rules.
 */
@API(status = API.Status.INTERNAL)
public final class OperatorRules implements RelOptListener, AutoCloseable {
  public static final RelOptRule FILTER_TRANSPOSE = FaqAiRule.Config.FILTER_TRANSPOSE.toRule();

  private final RelOptPlanner planner;
  private boolean isOpen = true;

  OperatorRules(RelOptPlanner planner) {
    this.planner = planner;
    planner.addListener(this);
  }

  /** Lets a planner implement the operator from now on, if it is a Volcano planner. */
  public static void addTo(RelOptPlanner planner) {
    if (planner instanceof VolcanoPlanner) {
      planner.addRule(EnumerableFaqAiRule.INSTANCE);
      planner.addRule(FILTER_TRANSPOSE);
      planner.addRule(PruneEmptyRule.INSTANCE);
    }
  }

  @Override
  public void relEquivalenceFound(RelEquivalenceEvent event) {
    if (isOpen && event.getRel() instanceof LogicalFaqAi) {
      addTo(planner);
    } else if (isOpen && event.getRel() instanceof LogicalFilter) {
      replace(CoreRules.FILTER_REDUCE_EXPRESSIONS, CautiousReduceRule.INSTANCE);
    }
  }

  private void replace(RelOptRule rule, RelOptRule replacement) {
    if (planner.getRules().contains(rule)
        && !(planner instanceof AbstractRelOptPlanner known && known.isRuleExcluded(rule))) {
      planner.removeRule(rule);
      planner.addRule(replacement);
    }
  }

  /** A planner has no way to drop a listener, so this one falls silent. */
  @Override
  public void close() {
    isOpen = false;
    replace(CautiousReduceRule.INSTANCE, CoreRules.FILTER_REDUCE_EXPRESSIONS);
  }

  @Override
  public void ruleAttempted(RuleAttemptedEvent event) {}

  @Override
  public void ruleProductionSucceeded(RuleProductionEvent event) {}

  @Override
  public void relDiscarded(RelDiscardedEvent event) {}

  @Override
  public void relChosen(RelChosenEvent event) {}
}
