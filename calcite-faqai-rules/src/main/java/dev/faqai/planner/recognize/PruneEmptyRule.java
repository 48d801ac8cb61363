// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Relevance;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.rules.SubstitutionRule;
import org.apiguardian.api.API;

/**
 * Replaces an operator by empty {@code VALUES} once Volcano finds that an input without which it
 * has no row is empty. Calcite's own rules then prune what stands above it, as they do above a
 * join.
 */
@API(status = API.Status.INTERNAL)
public final class PruneEmptyRule extends RelOptRule implements SubstitutionRule {
  public static final RelOptRule INSTANCE = new PruneEmptyRule();

  // One instance with nothing to configure needs no Config.
  @SuppressWarnings("deprecation")
  private PruneEmptyRule() {
    super(
        operand(
            LogicalFaqAi.class, unordered(operandJ(Values.class, null, Values::isEmpty, none()))),
        "FaqAiRule:PruneEmpty");
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    LogicalFaqAi operator = call.rel(0);
    RelNode values = call.rel(1);
    long empty = 0;
    for (int input = 0; input < operator.getInputs().size(); input++) {
      if (operator.getInput(input) instanceof RelSubset subset
          && subset.getRelList().contains(values)) {
        empty |= Variables.of(input);
      }
    }
    if (Relevance.of(operator.translation().plan(), empty) == 0
        && operator.query().groupingSets().stream().noneMatch(List::isEmpty)) {
      call.transformTo(LogicalValues.createEmpty(operator.getCluster(), operator.getRowType()));
    }
  }

  @Override
  public boolean autoPruneOld() {
    return true;
  }
}
