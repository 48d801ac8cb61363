// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import static java.util.Objects.requireNonNull;

import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.recognize.FaqAiRule;
import dev.faqai.planner.recognize.Hints;
import dev.faqai.planner.recognize.Phases;
import dev.faqai.rel.LogicalFaqAi;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.RuleSets;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.planner.delegation.PlannerBase;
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
record BatchProgram(PlannerBase planner, @Nullable FlinkChainedProgram<BatchOptimizeContext> custom)
    implements FlinkOptimizeProgram<BatchOptimizeContext> {
  private static final Logger LOGGER = LoggerFactory.getLogger(BatchProgram.class);

  @Override
  public RelNode optimize(RelNode root, BatchOptimizeContext context) {
    TableConfig config = context.getTableConfig();
    FlinkChainedProgram<BatchOptimizeContext> stock =
        custom != null ? custom : FlinkBatchProgram.buildProgram(config);
    FaqAiMode mode = Hints.modeOf(Plans.nodes(root)).orElse(Options.mode(config));
    if (mode == FaqAiMode.OFF) {
      return stock.optimize(root, context);
    }
    // A rule that met a bad setting would only decline.
    Options.settings(config);
    Phases phases = new Phases(BatchProgram::checked, root, mode, BatchProgram::logReason);
    try {
      RelNode plan = withPhases(stock, phases).optimize(root, context);
      if (phases.hasFired() && mode == FaqAiMode.AUTO) {
        TrialCodeGeneration.run(plan, planner);
      }
      return plan;
    } catch (Declined e) {
      logReason(requireNonNull(e.getMessage()));
    } catch (RuntimeException | AssertionError | StackOverflowError | LinkageError e) {
      if (!phases.fallsBackAfter(e)) {
        throw e;
      }
    }
    return stock.optimize(root, context);
  }

  private static void logReason(String reason) {
    LOGGER.info("Not rewritten by FaqAi: {}", reason);
  }

  private static FlinkChainedProgram<BatchOptimizeContext> withPhases(
      FlinkChainedProgram<BatchOptimizeContext> stock, Phases phases) {
    if (isCompilingPlan()) {
      throw new Declined("a compiled plan can hold only Flink's own operators");
    }
    addRule(stock, FlinkBatchProgram.LOGICAL(), FlinkLogicalFaqAi.RULE);
    addRule(stock, FlinkBatchProgram.PHYSICAL(), BatchPhysicalFaqAi.RULE);
    FlinkChainedProgram<BatchOptimizeContext> chain = new FlinkChainedProgram<>();
    stock.getProgramNames().forEach(name -> chain.addLast(name, stock.get(name).get()));
    chain.addFirst("faqai_subqueries", (rel, unused) -> phases.rewriteSubQueries(rel));
    if (!chain.addBefore(
        FlinkBatchProgram.JOIN_REWRITE(),
        "faqai_joins",
        (rel, unused) -> lower(Parents.check(phases.rewriteJoins(rel))))) {
      throw missing(FlinkBatchProgram.JOIN_REWRITE());
    }
    chain.addLast("faqai_fences", (rel, unused) -> FusionBarriers.add(rel));
    return chain;
  }

  /** Flink tells its optimizer nothing of what a plan is for. */
  private static boolean isCompilingPlan() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getClassName().equals(PlannerBase.class.getName())
                            && frame.getMethodName().equals("compilePlan")));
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

  private static Declined missing(String phase) {
    return new Declined("the batch program lacks Flink's phase '" + phase + "'");
  }

  /** Lowers each operator on trial, while its rule can still decline. */
  private static FaqAiRule.Config checked(FaqAiRule.Config rule) {
    return rule.withEnumerable(false)
        .withRewrite(
            (original, policy) -> {
              RelNode rewritten = rule.rewrite().apply(original, policy);
              if (rewritten != null) {
                QueryHints.checkKept(original, rewritten);
                for (LogicalFaqAi operator : Plans.nodes(rewritten, LogicalFaqAi.class)) {
                  Support.check(operator, policy.mode());
                  TwoPhaseRewrite.of(operator);
                }
              }
              return rewritten;
            });
  }

  /** Returns the very same tree if it has no operator. */
  private static RelNode lower(RelNode rel) {
    return Plans.transform(
        rel, node -> node instanceof LogicalFaqAi operator ? TwoPhaseRewrite.of(operator) : node);
  }
}
