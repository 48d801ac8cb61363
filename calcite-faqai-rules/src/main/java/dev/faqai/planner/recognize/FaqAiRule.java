// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import static java.util.Objects.requireNonNull;

import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.LogicalFaqAi;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.plan.hep.HepPlanner;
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
import org.apache.calcite.rel.rules.SubstitutionRule;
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
public class FaqAiRule extends RelRule<FaqAiRule.Config> implements TransformationRule {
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
      rewritten =
          mode == FaqAiMode.OFF
              ? null
              : rewrite(call, new Policy(mode, config.enumerable(), config.stock().orElse(null)));
    } catch (Declined e) {
      config.reasons().accept(requireNonNull(e.getMessage()));
    } catch (RuntimeException | AssertionError | StackOverflowError | LinkageError e) {
      if (mode == FaqAiMode.FORCE || e instanceof CancellationException) {
        throw e;
      }
      LOGGER.warn("{} failed; the query keeps its stock plan", this, e);
      config.reasons().accept("the rule failed with " + e);
    }
    if (rewritten != null) {
      config.listener().run();
      call.transformTo(rewritten);
    }
  }

  private @Nullable RelNode rewrite(RelOptRuleCall call, Policy policy) {
    RelNode rel = call.rel(0);
    RelNode rewritten = config.rewrite().apply(rel, policy);
    if (rewritten == null || config.refinesOperator()) {
      return rewritten;
    }
    RelNode root = call.getPlanner() instanceof HepPlanner hep ? hep.getRoot() : null;
    return Admission.admit(
        rel, rewritten, root == null ? null : Plans.ancestors(root, rel), policy);
  }

  /** A rule whose result is always the better, whatever Volcano's guesses at costs say. */
  private static final class Refinement extends FaqAiRule implements SubstitutionRule {
    Refinement(FaqAiRule.Config config) {
      super(config);
    }

    @Override
    public boolean autoPruneOld() {
      return true;
    }
  }

  /** Returns the replacement of a node, or null if it has nothing to replace. */
  @FunctionalInterface
  public interface Rewrite {
    @Nullable RelNode apply(RelNode rel, Policy policy);
  }

  /** Rule configuration. */
  @Value.Immutable(singleton = false)
  public interface Config extends RelRule.Config {
    Config AGGREGATE =
        of(
            "Aggregate",
            LogicalAggregate.class,
            (rel, policy) -> JoinRewrites.aggregate((Aggregate) rel, policy));
    Config MARK_JOIN =
        of(
            "MarkJoin",
            LogicalJoin.class,
            (rel, policy) -> JoinRewrites.markJoin((Join) rel, policy));
    Config PROJECT =
        of("Project", LogicalProject.class, (rel, policy) -> JoinRewrites.rows(rel, policy));
    Config FILTER =
        of("Filter", LogicalFilter.class, (rel, policy) -> JoinRewrites.rows(rel, policy));
    Config JOIN = of("Join", LogicalJoin.class, (rel, policy) -> JoinRewrites.rows(rel, policy));
    Config PROJECT_SUB_QUERY =
        of(
            "ProjectSubQuery",
            LogicalProject.class,
            (rel, policy) -> SubQueryRewrites.project((Project) rel, policy));
    Config FILTER_SUB_QUERY =
        of(
            "FilterSubQuery",
            LogicalFilter.class,
            (rel, policy) -> SubQueryRewrites.filter((Filter) rel, policy));
    Config CORRELATE =
        of(
            "Correlate",
            LogicalCorrelate.class,
            (rel, policy) -> SubQueryRewrites.correlate((Correlate) rel, policy));

    Config FILTER_TRANSPOSE =
        of(
                "FilterTranspose",
                LogicalFilter.class,
                (rel, policy) -> FilterTranspose.filter((Filter) rel))
            .withRefinesOperator(true);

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

    /** Whether the Enumerable operator will run what the rule makes. */
    @Value.Default
    default boolean enumerable() {
      return true;
    }

    Config withEnumerable(boolean enumerable);

    /** What the statement's stock plan has its databases do, if that is known. */
    Optional<RemoteWork> stock();

    Config withStock(Optional<? extends RemoteWork> stock);

    /** Whether the rule only improves an operator that another rule has made. */
    @Value.Default
    default boolean refinesOperator() {
      return false;
    }

    Config withRefinesOperator(boolean refinesOperator);

    /** Hears each time that the rule replaces a node. */
    @Value.Default
    default Runnable listener() {
      return () -> {};
    }

    Config withListener(Runnable listener);

    @Override
    default FaqAiRule toRule() {
      return refinesOperator() ? new Refinement(this) : new FaqAiRule(this);
    }
  }
}
