// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelShuttle;
import org.apache.flink.table.planner.calcite.RelTimeIndicatorConverter;
import org.apache.flink.table.planner.plan.nodes.FlinkConventions;
import org.apache.flink.table.planner.plan.nodes.logical.FlinkLogicalRel;

/** The operator in Flink's logical convention. */
final class FlinkLogicalFaqAi extends DistributedFaqAi implements FlinkLogicalRel {
  static final RelOptRule RULE =
      converter(
          DistributedFaqAi.class,
          Convention.NONE,
          FlinkConventions.LOGICAL(),
          FlinkLogicalFaqAi::new);

  private FlinkLogicalFaqAi(RelTraitSet traits, List<RelNode> inputs, OperatorSpec spec) {
    super(traits, inputs, spec);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return new FlinkLogicalFaqAi(traits, newInputs, spec);
  }

  /**
   * Flink's converter of time attributes rejects nodes that it does not know. This one has none.
   */
  @Override
  public RelNode accept(RelShuttle shuttle) {
    return shuttle instanceof RelTimeIndicatorConverter
        ? copy(traitSet, getInputs().stream().map(input -> input.accept(shuttle)).toList())
        : super.accept(shuttle);
  }
}
