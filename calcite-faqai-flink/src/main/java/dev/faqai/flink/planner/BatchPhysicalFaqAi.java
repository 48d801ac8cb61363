// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.flink.table.planner.plan.nodes.FlinkConventions;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.physical.batch.BatchPhysicalRel;

/** The operator in Flink's batch convention; Flink insists on the name's prefix. */
final class BatchPhysicalFaqAi extends DistributedFaqAi implements BatchPhysicalRel {
  static final RelOptRule RULE =
      converter(
          FlinkLogicalFaqAi.class,
          FlinkConventions.LOGICAL(),
          FlinkConventions.BATCH_PHYSICAL(),
          BatchPhysicalFaqAi::new);

  private BatchPhysicalFaqAi(RelTraitSet traits, List<RelNode> inputs, OperatorSpec spec) {
    super(traits, inputs, spec);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return new BatchPhysicalFaqAi(traits, newInputs, spec);
  }

  @Override
  public ExecNode<?> translateToExecNode() {
    return new BatchExecFaqAi(spec, getRelDetailedDescription());
  }
}
