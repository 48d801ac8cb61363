// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Limits;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.FaqAi;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.hep.HepMatchOrder;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.hep.HepProgramBuilder;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies the rules to one statement, in the two places of a planner's program where they belong.
 */
@API(status = API.Status.INTERNAL)
public final class Phases {
  public static final List<FaqAiRule.Config> SUB_QUERY_RULES =
      List.of(
          FaqAiRule.Config.PROJECT_SUB_QUERY,
          FaqAiRule.Config.FILTER_SUB_QUERY,
          FaqAiRule.Config.CORRELATE);
  public static final List<FaqAiRule.Config> AGGREGATE_RULES =
      List.of(FaqAiRule.Config.AGGREGATE, FaqAiRule.Config.MARK_JOIN);
  public static final List<FaqAiRule.Config> JOIN_RULES =
      List.of(FaqAiRule.Config.PROJECT, FaqAiRule.Config.FILTER, FaqAiRule.Config.JOIN);

  private static final Logger LOGGER = LoggerFactory.getLogger(Phases.class);

  private final FaqAiMode mode;
  private final boolean isCorrelated;
  private final Consumer<String> reasons;
  private final UnaryOperator<FaqAiRule.Config> adapter;
  private Optional<RemoteWork> stock = Optional.empty();
  private int firings;

  /** Reads the statement's hints and checks its size, before other rules move its parts about. */
  public Phases(RelNode statement, FaqAiMode defaultMode, Consumer<String> reasons) {
    this(UnaryOperator.identity(), statement, defaultMode, reasons);
  }

  /** Adapts each rule, for a host that makes something else of what the rules recognise. */
  public Phases(
      UnaryOperator<FaqAiRule.Config> adapter,
      RelNode statement,
      FaqAiMode defaultMode,
      Consumer<String> reasons) {
    this.reasons = reasons;
    this.adapter = adapter;
    List<RelNode> nodes = Plans.nodes(statement);
    Optional<FaqAiMode> hinted = Hints.modeOf(nodes);
    FaqAiMode chosen = hinted.orElse(defaultMode);
    if (chosen == FaqAiMode.OFF) {
      reasons.accept(hinted.isPresent() ? "it has the hint NO_FAQAI" : "faqaiMode is OFF");
    }
    try {
      for (RelNode node : nodes.size() > Limits.TABLES ? nodes : List.<RelNode>of()) {
        Limits.checkTables(node instanceof Join ? tableCount(node) : 0);
      }
    } catch (Declined e) {
      // The rules would otherwise take the largest part of the join that is within the limit.
      reasons.accept(requireNonNull(e.getMessage()));
      chosen = FaqAiMode.OFF;
    }
    mode = chosen;
    isCorrelated = nodes.stream().anyMatch(node -> !CalciteVersions.variablesSet(node).isEmpty());
  }

  private static int tableCount(RelNode rel) {
    return rel instanceof Join || rel instanceof Project || rel instanceof Filter
        ? rel.getInputs().stream().mapToInt(Phases::tableCount).sum()
        : 1;
  }

  public boolean isOff() {
    return mode == FaqAiMode.OFF;
  }

  /**
   * Takes note that a plan with an operator has failed in a later phase, and that the statement is
   * planned again without the rules.
   *
   * @return false if the failure is to be thrown instead
   */
  public boolean fallsBackAfter(Throwable failure) {
    if (mode != FaqAiMode.AUTO || !hasFired() || failure instanceof CancellationException) {
      return false;
    }
    LOGGER.warn("Planning failed with the FaqAi operator; planning again without it", failure);
    abandon(
        "planning with the operator failed with "
            + Throwables.getRootCause(failure).toString().lines().findFirst().orElse(""));
    return true;
  }

  /** Whether the rules choose better if they are told what the stock plan sends to databases. */
  public boolean wantsStockPlanOf(RelNode statement) {
    return mode == FaqAiMode.AUTO && RemoteWork.isPossibleIn(statement);
  }

  public void setStock(@Nullable RemoteWork work) {
    stock = Optional.ofNullable(work);
  }

  /** Takes note that the statement keeps its stock plan after all. */
  public void abandon(String reason) {
    firings = 0;
    reasons.accept(reason);
  }

  /** Whether any rule has changed the statement so far. */
  public boolean hasFired() {
    return firings > 0;
  }

  /** Before decorrelation. Returns the very same tree if no rule fires. */
  public RelNode rewriteSubQueries(RelNode rel) {
    return !isOff()
            && isCorrelated
            && (mode == FaqAiMode.FORCE || Prefilter.passesSubQueries(Plans.nodes(rel)))
        ? apply(rel, List.of(SUB_QUERY_RULES))
        : rel;
  }

  /** After decorrelation. Returns the very same tree if no rule fires. */
  public RelNode rewriteJoins(RelNode rel) {
    RelNode rewritten = replaceJoins(rel);
    return hasFired()
        ? apply(rewritten, List.of(List.of(FaqAiRule.Config.FILTER_TRANSPOSE)))
        : rewritten;
  }

  private RelNode replaceJoins(RelNode rel) {
    List<RelNode> nodes = isOff() ? List.of() : Plans.nodes(rel);
    if (nodes.stream().noneMatch(node -> node instanceof Join || node instanceof FaqAi)) {
      return rel;
    } else if (mode != FaqAiMode.FORCE && !Prefilter.passesJoins(rel)) {
      if (nodes.stream().anyMatch(Join.class::isInstance)) {
        reasons.accept(Prefilter.REASON);
      }
      return rel;
    } else if (nodes.stream().anyMatch(Phases::isJoinOnRows)) {
      reasons.accept("Calcite joins on a ROW value here, with a result that depends on the plan");
      return rel;
    }
    RelNode prepared = isEnumerable() ? HostRules.apply(rel) : rel;
    RelNode rewritten = apply(prepared, List.of(AGGREGATE_RULES, JOIN_RULES));
    return rewritten == prepared ? rel : rewritten;
  }

  private boolean isEnumerable() {
    return adapter.apply(FaqAiRule.Config.JOIN).enumerable();
  }

  /**
   * The decorrelator makes such a join of a row comparison. As a merge join it fails, and as a hash
   * join it finds nothing; so new costs below it could turn an error into a wrong answer.
   */
  private static boolean isJoinOnRows(RelNode node) {
    return node instanceof Join join
        && join.analyzeCondition().leftKeys.stream()
            .anyMatch(
                key -> join.getLeft().getRowType().getFieldList().get(key).getType().isStruct());
  }

  private RelNode apply(RelNode rel, List<List<FaqAiRule.Config>> stages) {
    int before = firings;
    HepProgramBuilder program = HepProgram.builder().addMatchOrder(HepMatchOrder.TOP_DOWN);
    stages.forEach(
        stage ->
            program.addRuleCollection(
                stage.stream()
                    .map(adapter)
                    .map(rule -> rule.withListener(() -> firings++).withStock(stock))
                    .<RelOptRule>map(rule -> rule.withMode(mode).withReasons(reasons).toRule())
                    .toList()));
    HepPlanner planner = new HepPlanner(program.build(), null, true, null, RelOptCostImpl.FACTORY);
    planner.setRoot(rel);
    RelNode rewritten = planner.findBestExp();
    return firings > before ? rewritten : rel;
  }
}
