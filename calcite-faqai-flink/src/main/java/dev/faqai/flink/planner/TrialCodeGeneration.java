// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.flink.calcite.shaded.com.google.common.collect.ImmutableList;
import org.apache.flink.table.planner.delegation.PlannerBase;
import org.apache.flink.table.planner.plan.nodes.calcite.LegacySink;
import org.apache.flink.table.planner.plan.nodes.calcite.Sink;
import org.apache.flink.table.planner.plan.nodes.physical.batch.BatchPhysicalValues;
import org.apache.flink.table.planner.utils.JavaScalaConversionUtil;

/**
 * Generates the code of a physical plan and throws it away. Flink does that only after its
 * optimizer has returned, when a failure can no longer be answered with another plan. Sources and
 * sinks are left out, since they might notice.
 */
final class TrialCodeGeneration {
  private TrialCodeGeneration() {}

  static void run(RelNode plan, PlannerBase planner) {
    planner
        .translateToExecNodeGraph(
            JavaScalaConversionUtil.toScala(List.of(withoutConnectors(plan))), false)
        .getRootNodes()
        .forEach(root -> root.translateToPlan(planner));
  }

  private static RelNode withoutConnectors(RelNode rel) {
    if (rel instanceof Sink || rel instanceof LegacySink) {
      return withoutConnectors(rel.getInput(0));
    } else if (rel instanceof TableScan) {
      return new BatchPhysicalValues(
          rel.getCluster(), rel.getTraitSet(), ImmutableList.of(), rel.getRowType());
    }
    return rel.copy(
        rel.getTraitSet(),
        rel.getInputs().stream().map(TrialCodeGeneration::withoutConnectors).toList());
  }
}
