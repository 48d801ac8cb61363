// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import dev.faqai.config.FaqAiMode;
import dev.faqai.enumerable.EnumerableFaqAiRule;
import dev.faqai.enumerable.OperatorRules;
import dev.faqai.planner.recognize.FaqAiRule;
import dev.faqai.planner.recognize.Hints;
import dev.faqai.planner.recognize.Phases;
import dev.faqai.planner.window.WindowRules;
import dev.faqai.rel.FaqAiMetadata;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.hint.HintStrategyTable;
import org.apache.calcite.rel.metadata.RelMetadataProvider;

/**
 * The rules, for a Hep or a Volcano planner. {@link FaqAiPrograms} has them ready in phases.
 *
 * <p>In Hep, match top down and add the rules one at a time in the order of {@link #rules}, so that
 * an aggregate takes its joins before they are rewritten by themselves. The constants are in mode
 * {@link FaqAiMode#AUTO}.
 */
public final class FaqAiRules {
  /** Rewrites an aggregate over any tree of joins, filters and projections. */
  public static final RelOptRule AGGREGATE = FaqAiRule.Config.AGGREGATE.toRule();

  /** Moves a filter on the operator's groups to its inputs. It is the last of {@link #rules}. */
  public static final RelOptRule FILTER_TRANSPOSE = OperatorRules.FILTER_TRANSPOSE;

  /** Converts the logical operator to the Enumerable convention. */
  public static final RelOptRule TO_ENUMERABLE = EnumerableFaqAiRule.INSTANCE;

  /** The hints {@code FAQAI} and {@code NO_FAQAI}, for {@code SqlToRelConverter.Config}. */
  public static final HintStrategyTable HINTS = Hints.STRATEGIES;

  /** Unique keys, column origins and bounds on row counts; chain it before Calcite's provider. */
  public static final RelMetadataProvider METADATA = FaqAiMetadata.PROVIDER;

  private FaqAiRules() {}

  /**
   * Returns every logical rule: for correlated subqueries, for aggregates, for joins, and for
   * filters.
   */
  public static List<RelOptRule> rules(FaqAiMode mode) {
    return Stream.concat(configs(mode).map(FaqAiRule.Config::toRule), Stream.of(FILTER_TRANSPOSE))
        .toList();
  }

  /**
   * Returns Hep rules for a host that takes no new operator. They make UNION ALL and running-sum
   * windows of joins with keys and one dimension of inequality, and leave all else as it is.
   */
  public static List<RelOptRule> windowRules(FaqAiMode mode) {
    return configs(mode).map(WindowRules::of).<RelOptRule>map(FaqAiRule.Config::toRule).toList();
  }

  private static Stream<FaqAiRule.Config> configs(FaqAiMode mode) {
    return Stream.of(Phases.SUB_QUERY_RULES, Phases.AGGREGATE_RULES, Phases.JOIN_RULES)
        .flatMap(List::stream)
        .map(config -> config.withMode(mode));
  }
}
