// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Exchange;
import org.apache.flink.table.planner.plan.nodes.physical.batch.BatchPhysicalExchange;
import org.apache.flink.table.planner.plan.schema.IntermediateRelTable;
import org.apache.flink.table.planner.plan.trait.FlinkRelDistribution;

/**
 * Keeps the operator out of Flink's multiple-input fusion, which cannot take in its shuffles.
 * Fusion starts at a node with several inputs and stops at exchanges, so one goes below the
 * operator, and below any such node from which the operator can be reached.
 */
final class FusionBarriers {
  private FusionBarriers() {}

  /** Changes the plan in place. */
  static RelNode add(RelNode rel) {
    List<RelNode> inputs = List.copyOf(rel.getInputs());
    for (int i = 0; i < inputs.size(); i++) {
      RelNode input = add(inputs.get(i));
      if (!(input instanceof Exchange)
          && (rel instanceof BatchPhysicalFaqAi || (inputs.size() > 1 && reachesOperator(input)))) {
        rel.replaceInput(
            i,
            new BatchPhysicalExchange(
                input.getCluster(), input.getTraitSet(), input, FlinkRelDistribution.ANY()));
      }
    }
    return rel;
  }

  private static boolean reachesOperator(RelNode rel) {
    // What several sinks share is planned apart, and only later takes the place of this scan.
    IntermediateRelTable shared =
        rel.getTable() == null ? null : rel.getTable().unwrap(IntermediateRelTable.class);
    return rel instanceof BatchPhysicalFaqAi
        || (shared != null && reachesOperator(shared.relNode()))
        || (!(rel instanceof Exchange)
            && rel.getInputs().stream().anyMatch(FusionBarriers::reachesOperator));
  }
}
