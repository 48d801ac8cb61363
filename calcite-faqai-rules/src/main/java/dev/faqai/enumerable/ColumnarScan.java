// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.query.Plans;
import dev.faqai.table.ColumnarTable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.checkerframework.checker.nullness.qual.Nullable;

/** An input that is just some fields of a table that can hand over its columns. */
record ColumnarScan(ColumnarTable table, RelDataType rowType, List<Integer> fields) {
  /** Returns null if the logical input is anything else. */
  static @Nullable ColumnarScan of(RelNode input) {
    RelNode node = Plans.strip(input);
    if (node instanceof Project project
        && project.getProjects().stream().allMatch(RexInputRef.class::isInstance)) {
      ColumnarScan below = of(project.getInput());
      return below == null
          ? null
          : new ColumnarScan(
              below.table,
              below.rowType,
              project.getProjects().stream()
                  .map(field -> below.fields.get(((RexInputRef) field).getIndex()))
                  .toList());
    }
    ColumnarTable table =
        node instanceof LogicalTableScan scan ? scan.getTable().unwrap(ColumnarTable.class) : null;
    return table == null
        ? null
        : new ColumnarScan(
            table,
            node.getRowType(),
            IntStream.range(0, node.getRowType().getFieldCount()).boxed().toList());
  }
}
