// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.flink.operator.ExactResult;
import dev.faqai.flink.operator.StateMerge;
import dev.faqai.flink.operator.StateResult;
import dev.faqai.planner.distribute.PartialAggregates;
import dev.faqai.runtime.engine.aggregate.AggregateStates;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.route.Limbs;
import java.math.RoundingMode;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.flink.table.catalog.ContextResolvedFunction;
import org.apache.flink.table.planner.calcite.FlinkTypeFactory;
import org.apache.flink.table.planner.functions.bridging.BridgingSqlAggFunction;
import org.apache.flink.table.planner.functions.bridging.BridgingSqlFunction;
import org.apache.flink.table.planner.utils.ShortcutUtils;

/** The functions that finish partial results, as Flink's user-defined ones. */
record FlinkFunctions(RelOptCluster cluster) implements PartialAggregates.Functions {
  @Override
  public SqlOperator exactResult(String aggregate, ValueType type, Limbs total) {
    return BridgingSqlFunction.of(
        cluster, ContextResolvedFunction.anonymous(new ExactResult(aggregate, type, total)));
  }

  @Override
  public SqlAggFunction mergeOfStates(AggregateSpec aggregate) {
    return BridgingSqlAggFunction.of(
        ShortcutUtils.unwrapContext(cluster),
        ShortcutUtils.unwrapTypeFactory(cluster),
        ContextResolvedFunction.anonymous(new StateMerge(statesOf(aggregate))));
  }

  @Override
  public SqlOperator resultOfState(AggregateSpec aggregate, RelDataType type) {
    return BridgingSqlFunction.of(
        cluster,
        ContextResolvedFunction.anonymous(
            new StateResult(statesOf(aggregate), FlinkTypeFactory.toLogicalType(type))));
  }

  private static AggregateStates statesOf(AggregateSpec aggregate) {
    return new AggregateStates(aggregate, RoundingMode.HALF_UP);
  }
}
