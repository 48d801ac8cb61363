// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Streams;
import dev.faqai.planner.query.Plans;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.table.ColumnVector;
import dev.faqai.table.ColumnarTable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** An input that is just some fields of a table that can hand over its columns. */
@API(status = API.Status.INTERNAL)
public record ColumnarScan(ColumnarTable table, RelDataType rowType, List<Integer> fields) {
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

  /** Takes over a table's own arrays. */
  static Chunk toChunk(List<ValueType> types, List<ColumnVector> vectors) {
    String contract =
        "A ColumnarTable must return one column for each field asked for, all of one length";
    checkArgument(vectors.size() == types.size(), contract);
    List<Column> columns =
        Streams.zip(types.stream(), vectors.stream(), ColumnarScan::toColumn).toList();
    checkArgument(columns.stream().map(Column::size).distinct().count() == 1, contract);
    return new Chunk(columns.get(0).size(), columns);
  }

  /** Takes over the arrays of one column. */
  public static Column toColumn(ValueType type, ColumnVector vector) {
    if (vector instanceof ColumnVector.Longs longs) {
      return new Column.OfLongs(
          type, longs.values().length, longs.nulls(), longs.values(), type.scale());
    } else if (vector instanceof ColumnVector.Doubles doubles) {
      return new Column.OfDoubles(type, doubles.values().length, doubles.nulls(), doubles.values());
    } else if (vector instanceof ColumnVector.Strings strings) {
      return Column.ofCodes(type, strings.codes(), strings.dictionary());
    }
    return Column.of(type, ((ColumnVector.Boxed) vector).values());
  }
}
