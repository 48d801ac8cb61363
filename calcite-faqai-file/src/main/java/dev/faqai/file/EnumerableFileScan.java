// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.runtime.Enumerables;
import org.apache.calcite.runtime.FlatLists;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A scan of some columns of a file. It is no {@code TableScan}, whose fields Calcite's metadata
 * takes to be those of the whole table.
 */
final class EnumerableFileScan extends AbstractRelNode implements EnumerableRel {
  private final RelOptTable table;
  private final List<Integer> fields;

  EnumerableFileScan(RelOptCluster cluster, RelOptTable table, List<Integer> fields) {
    super(cluster, cluster.traitSetOf(EnumerableConvention.INSTANCE));
    this.table = table;
    this.fields = List.copyOf(fields);
  }

  @Override
  public RelNode copy(RelTraitSet traitSet, List<RelNode> inputs) {
    return new EnumerableFileScan(getCluster(), table, fields);
  }

  @Override
  protected RelDataType deriveRowType() {
    List<RelDataTypeField> all = table.getRowType().getFieldList();
    return getCluster().getTypeFactory().createStructType(fields.stream().map(all::get).toList());
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("table", table.getQualifiedName())
        .item("columns", getRowType().getFieldNames());
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return table.getRowCount();
  }

  /** Costs less than the stock scan, which costs the number of rows, and less for fewer columns. */
  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    double share = (fields.size() + 1.0) / (table.getRowType().getFieldCount() + 1);
    return planner.getCostFactory().makeCost(table.getRowCount() * share, 0, 0);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    FileTable file = table.unwrapOrThrow(FileTable.class);
    Function1<DataContext, Enumerable<?>> scan = root -> inRowFormat(file.rows(root, fields));
    Expression rows =
        Expressions.call(
            implementor.stash(scan, Function1.class),
            "apply",
            Expressions.convert_(DataContext.ROOT, Object.class));
    return implementor.result(
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY),
        Blocks.toBlock(Expressions.convert_(rows, Enumerable.class)));
  }

  /** Generated code expects an empty list for no field, and a bare value for one. */
  private Enumerable<?> inRowFormat(Enumerable<@Nullable Object[]> rows) {
    return switch (fields.size()) {
      case 0 -> rows.select(row -> FlatLists.of());
      case 1 -> Enumerables.slice0(rows);
      default -> rows;
    };
  }
}
