// SPDX-License-Identifier: Apache-2.0
package dev.faqai.recognize;

import static java.util.Objects.requireNonNull;

import dev.faqai.config.FaqAiMode;
import dev.faqai.query.Declined;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.rules.TransformationRule;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.immutables.value.Value;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Replaces a join, an aggregate over joins, or a correlated subquery with a {@link LogicalFaqAi}.
 * Its {@link Config} says which; {@link JoinRewrites} and {@link SubQueryRewrites} say how, and why
 * that is right.
 */
@API(status = API.Status.INTERNAL)
@Value.Enclosing
@Value.Style(visibility = Value.Style.ImplementationVisibility.PACKAGE)
public final class FaqAiRule extends RelRule<FaqAiRule.Config> implements TransformationRule {
  private static final Logger LOGGER = LoggerFactory.getLogger(FaqAiRule.class);

  private FaqAiRule(Config config) {
    super(config);
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    RelNode rel = call.rel(0);
    FaqAiMode mode = Hints.modeOf(List.of(rel)).orElse(config.mode());
    RelNode rewritten = null;
    try {
      rewritten = mode == FaqAiMode.OFF ? null : config.rewrite().apply(rel, mode);
    } catch (Declined e) {
      config.reasons().accept(requireNonNull(e.getMessage()));
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      if (mode == FaqAiMode.FORCE || e instanceof CancellationException) {
        throw e;
      }
      LOGGER.warn("{} failed; the query keeps its stock plan", this, e);
      config.reasons().accept("the rule failed with " + e);
    }
    if (rewritten != null) {
      call.transformTo(rewritten);
    }
  }

  /** Returns the replacement of a node, or null if it has nothing to replace. */
  @FunctionalInterface
  public interface Rewrite {
    @Nullable RelNode apply(RelNode rel, FaqAiMode mode);
  }

  /** Rule configuration. */
  @Value.Immutable(singleton = false)
  public interface Config extends RelRule.Config {
    Config AGGREGATE =
        of(
            "Aggregate",
            LogicalAggregate.class,
            (rel, mode) -> JoinRewrites.aggregate((Aggregate) rel, new Policy(mode)));
    Config MARK_JOIN =
        of(
            "MarkJoin",
            LogicalJoin.class,
            (rel, mode) -> JoinRewrites.markJoin((Join) rel, new Policy(mode)));
    Config PROJECT =
        of(
            "Project",
            LogicalProject.class,
            (rel, mode) -> JoinRewrites.rows(rel, new Policy(mode)));
    Config FILTER =
        of("Filter", LogicalFilter.class, (rel, mode) -> JoinRewrites.rows(rel, new Policy(mode)));
    Config JOIN =
        of("Join", LogicalJoin.class, (rel, mode) -> JoinRewrites.rows(rel, new Policy(mode)));
    Config PROJECT_SUB_QUERY =
        of(
            "ProjectSubQuery",
            LogicalProject.class,
            (rel, mode) -> SubQueryRewrites.project((Project) rel, new Policy(mode)));
    Config FILTER_SUB_QUERY =
        of(
            "FilterSubQuery",
            LogicalFilter.class,
            (rel, mode) -> SubQueryRewrites.filter((Filter) rel, new Policy(mode)));
    Config CORRELATE =
        of(
            "Correlate",
            LogicalCorrelate.class,
            (rel, mode) -> SubQueryRewrites.correlate((Correlate) rel, new Policy(mode)));

    private static Config of(String name, Class<? extends RelNode> operand, Rewrite rewrite) {
      return ImmutableFaqAiRule.Config.builder()
          .rewrite(rewrite)
          .description("FaqAiRule:" + name)
          .operandSupplier(builder -> builder.operand(operand).anyInputs())
          .build();
    }

    Rewrite rewrite();

    Config withRewrite(Rewrite rewrite);

    @Value.Default
    default FaqAiMode mode() {
      return FaqAiMode.AUTO;
    }

    Config withMode(FaqAiMode mode);

    /** Hears why a node that has a join or a subquery was not rewritten. */
    @Value.Default
    default Consumer<String> reasons() {
      return reason -> LOGGER.debug("Not rewritten: {}", reason);
    }

    Config withReasons(Consumer<String> reasons);

    @Override
    default FaqAiRule toRule() {
      return new FaqAiRule(this);
    }
  }
}
