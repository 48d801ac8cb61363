// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.mapping.Mappings;

/**
 * Narrows the scan of a file to the columns that a Project above it reads, or to none under a bare
 * {@code COUNT(*)}. Calcite's own rule for this would run the scan in its interpreter.
 */
final class FileScanRule extends RelOptRule {
  static final List<RelOptRule> ALL =
      List.of(new FileScanRule(LogicalProject.class), new FileScanRule(LogicalAggregate.class));

  // Two fixed instances with nothing to configure need no Config.
  @SuppressWarnings("deprecation")
  private FileScanRule(Class<? extends RelNode> parent) {
    super(
        operand(parent, operandJ(LogicalTableScan.class, null, FileScanRule::readsFile, none())),
        "FileScanRule:" + parent.getSimpleName());
  }

  private static boolean readsFile(LogicalTableScan scan) {
    return scan.getTable().unwrap(FileTable.class) != null;
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    RelNode parent = call.rel(0);
    LogicalTableScan scan = call.rel(1);
    int width = scan.getRowType().getFieldCount();
    if (parent instanceof Project project) {
      List<Integer> used = RelOptUtil.InputFinder.bits(project.getProjects(), null).asList();
      if (used.size() < width) {
        call.transformTo(
            call.builder()
                .push(new EnumerableFileScan(scan.getCluster(), scan.getTable(), used))
                .project(
                    RexUtil.apply(Mappings.target(used, width), project.getProjects()),
                    project.getRowType().getFieldNames())
                .build());
      }
    } else if (RelOptUtil.getAllFields((Aggregate) parent).isEmpty()) {
      RelNode rows = new EnumerableFileScan(scan.getCluster(), scan.getTable(), List.of());
      call.transformTo(parent.copy(parent.getTraitSet(), List.of(rows)));
    }
  }
}
