// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import com.google.common.collect.Sets;
import dev.faqai.planner.query.CalciteVersions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelHintsPropagator;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.rules.AggregateReduceFunctionsRule;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Means and variances of decimals that Calcite does not round to their type: a Java {@code
 * BigDecimal} has no scale, and an old release rounds nothing. Their digits come of the steps that
 * compute them, so Calcite's own rule spells those out, and the operator gives only the sums.
 */
final class MeanReduction {
  private static final RelOptRule REDUCE =
      AggregateReduceFunctionsRule.Config.DEFAULT
          .withFunctionsToReduce(
              Sets.union(SqlKind.AVG_AGG_FUNCTIONS, SqlKind.COVAR_AVG_AGG_FUNCTIONS).stream()
                  .filter(kind -> kind != SqlKind.REGR_COUNT)
                  .collect(Collectors.toSet()))
          .toRule();

  private MeanReduction() {}

  static boolean areUnrounded(Aggregate aggregate, Policy policy) {
    return policy.isEnumerable()
        && aggregate.getAggCallList().stream().anyMatch(MeanReduction::isUnrounded);
  }

  private static boolean isUnrounded(AggregateCall call) {
    SqlKind kind = call.getAggregation().getKind();
    return (kind.belongsTo(SqlKind.AVG_AGG_FUNCTIONS)
            || kind.belongsTo(SqlKind.COVAR_AVG_AGG_FUNCTIONS))
        && SqlTypeUtil.isDecimal(call.getType())
        && (call.getType().getScale() < 0 || !CalciteVersions.castsRoundDecimals());
  }

  /** Returns projections over an aggregate of sums and counts. */
  static RelNode reduce(Aggregate aggregate) {
    List<RelNode> results = new ArrayList<>();
    REDUCE.onMatch(
        new RelOptRuleCall(
            aggregate.getCluster().getPlanner(),
            REDUCE.getOperand(),
            new RelNode[] {aggregate},
            Map.of()) {
          @Override
          public void transformTo(
              RelNode rel, Map<RelNode, RelNode> equiv, RelHintsPropagator hints) {
            results.add(rel);
          }
        });
    return results.get(0);
  }
}
