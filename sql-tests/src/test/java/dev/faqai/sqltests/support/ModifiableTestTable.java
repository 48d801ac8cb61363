// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.linq4j.Queryable;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare.CatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.logical.LogicalTableModify;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ModifiableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Schemas;

/** An empty table in memory that takes INSERT. */
public final class ModifiableTestTable extends TestTable implements ModifiableTable {
  private final List<Object> inserted = new ArrayList<>();

  public ModifiableTestTable(List<Field> fields) {
    super(fields, List.of());
    // Calcite inserts a row of one column as its bare value.
    setRows(
        () ->
            inserted.stream()
                .map(row -> row instanceof Object[] cells ? cells : new Object[] {row})
                .iterator());
  }

  @Override
  public Collection<Object> getModifiableCollection() {
    return inserted;
  }

  @Override
  public TableModify toModificationRel(
      RelOptCluster cluster,
      RelOptTable table,
      CatalogReader catalog,
      RelNode input,
      TableModify.Operation operation,
      List<String> columns,
      List<RexNode> values,
      boolean flattened) {
    return LogicalTableModify.create(table, catalog, input, operation, columns, values, flattened);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T> Queryable<T> asQueryable(QueryProvider provider, SchemaPlus schema, String name) {
    return (Queryable<T>) scan(null).asQueryable();
  }

  @Override
  public Type getElementType() {
    return Object[].class;
  }

  @Override
  @SuppressWarnings("rawtypes")
  public Expression getExpression(SchemaPlus schema, String name, Class type) {
    return Schemas.tableExpression(schema, getElementType(), name, type);
  }
}
