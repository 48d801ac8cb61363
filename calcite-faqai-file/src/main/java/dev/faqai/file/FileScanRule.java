// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.tools.RelBuilderFactory;
import org.apache.calcite.util.mapping.Mappings;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Narrows the scan of a file to the columns that a Project above it reads, or to none under a bare
 * {@code COUNT(*)}. Calcite's own rule for this would run the scan in its interpreter.
 */
final class FileScanRule extends RelRule<FileScanRule.Settings> {
  static final List<RelOptRule> ALL =
      List.of(under(LogicalProject.class), under(LogicalAggregate.class));

  private FileScanRule(Settings settings) {
    super(settings);
  }

  private static RelOptRule under(Class<? extends RelNode> parent) {
    OperandTransform operands =
        root ->
            root.operand(parent)
                .oneInput(
                    input ->
                        input
                            .operand(LogicalTableScan.class)
                            .predicate(scan -> scan.getTable().unwrap(FileTable.class) != null)
                            .noInputs());
    return new Settings(
            RelFactories.LOGICAL_BUILDER, "FileScanRule:" + parent.getSimpleName(), operands)
        .toRule();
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

  /** The rule's configuration. */
  record Settings(
      RelBuilderFactory relBuilderFactory,
      @Nullable String description,
      OperandTransform operandSupplier)
      implements RelRule.Config {
    @Override
    public RelOptRule toRule() {
      return new FileScanRule(this);
    }

    @Override
    public Settings withRelBuilderFactory(RelBuilderFactory factory) {
      return new Settings(factory, description, operandSupplier);
    }

    @Override
    public Settings withDescription(@Nullable String text) {
      return new Settings(relBuilderFactory, text, operandSupplier);
    }

    @Override
    public Settings withOperandSupplier(OperandTransform transform) {
      return new Settings(relBuilderFactory, description, transform);
    }
  }
}
