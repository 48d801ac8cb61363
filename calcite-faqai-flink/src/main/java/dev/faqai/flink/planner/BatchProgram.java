// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.config.FaqAiMode;
import dev.faqai.query.Plans;
import dev.faqai.recognize.Phases;
import dev.faqai.rel.LogicalFaqAi;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.RuleSets;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.planner.plan.optimize.program.BatchOptimizeContext;
import org.apache.flink.table.planner.plan.optimize.program.FlinkBatchProgram;
import org.apache.flink.table.planner.plan.optimize.program.FlinkChainedProgram;
import org.apache.flink.table.planner.plan.optimize.program.FlinkOptimizeProgram;
import org.apache.flink.table.planner.plan.optimize.program.FlinkRuleSetProgram;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Flink's batch phases with ours between them. Flink's are built anew for each query, since options
 * such as join reordering decide what they are.
 *
 * @param custom the user's own phases, if any
 */
record BatchProgram(@Nullable FlinkChainedProgram<BatchOptimizeContext> custom)
    implements FlinkOptimizeProgram<BatchOptimizeContext> {
  private static final Logger LOGGER = LoggerFactory.getLogger(BatchProgram.class);

  @Override
  public RelNode optimize(RelNode root, BatchOptimizeContext context) {
    TableConfig config = context.getTableConfig();
    FlinkChainedProgram<BatchOptimizeContext> stock =
        custom != null ? custom : FlinkBatchProgram.buildProgram(config);
    FaqAiMode mode = Options.mode(config);
    if (mode == FaqAiMode.OFF) {
      return stock.optimize(root, context);
    }
    // A rule that met a bad setting would only decline.
    Options.settings(config);
    addRule(stock, FlinkBatchProgram.LOGICAL(), FlinkLogicalFaqAi.RULE);
    addRule(stock, FlinkBatchProgram.PHYSICAL(), BatchPhysicalFaqAi.RULE);
    Phases phases =
        new Phases(
            root,
            mode,
            reason -> LOGGER.info("Not rewritten by FaqAi: {}", reason),
            rewritten -> check(rewritten, mode));
    FlinkChainedProgram<BatchOptimizeContext> chain = new FlinkChainedProgram<>();
    stock.getProgramNames().forEach(name -> chain.addLast(name, stock.get(name).get()));
    chain.addFirst("faqai_subqueries", (rel, unused) -> phases.rewriteSubQueries(rel));
    if (!chain.addBefore(
        FlinkBatchProgram.JOIN_REWRITE(),
        "faqai_joins",
        (rel, unused) -> lower(phases.rewriteJoins(rel)))) {
      throw missing(FlinkBatchProgram.JOIN_REWRITE());
    }
    return Fences.add(chain.optimize(root, context));
  }

  private static void addRule(
      FlinkChainedProgram<BatchOptimizeContext> chain, String phase, RelOptRule rule) {
    if (chain.getFlinkRuleSetProgram(phase).isEmpty()) {
      throw missing(phase);
    }
    FlinkRuleSetProgram<BatchOptimizeContext> rules = chain.getFlinkRuleSetProgram(phase).get();
    if (!rules.contains(rule)) {
      rules.add(RuleSets.ofList(rule));
    }
  }

  private static TableException missing(String phase) {
    return new TableException(
        "The batch program lacks Flink's phase '"
            + phase
            + "', which FaqAi needs; keep that phase, or set faqaiMode to OFF");
  }

  /** Lowers each operator on trial, while its rule can still decline. */
  private static void check(RelNode rewritten, FaqAiMode mode) {
    for (RelNode node : Plans.nodes(rewritten)) {
      if (node instanceof LogicalFaqAi operator) {
        Support.check(operator, mode);
        Lowering.of(operator);
      }
    }
  }

  /** Returns the very same tree if it has no operator. */
  private static RelNode lower(RelNode rel) {
    List<RelNode> inputs = rel.getInputs().stream().map(BatchProgram::lower).toList();
    RelNode copy = inputs.equals(rel.getInputs()) ? rel : rel.copy(rel.getTraitSet(), inputs);
    return copy instanceof LogicalFaqAi operator ? Lowering.of(operator) : copy;
  }
}
