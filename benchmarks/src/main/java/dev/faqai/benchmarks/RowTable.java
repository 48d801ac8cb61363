// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Boxed rows in memory, without statistics, as most of Calcite's tables are. */
final class RowTable extends AbstractTable implements ScannableTable {
  private final List<Column> columns;
  private final List<@Nullable Object[]> rows;

  /** A nullable column. Only DECIMAL uses the precision and the scale. */
  record Column(String name, SqlTypeName type, int precision, int scale) {}

  RowTable(List<Column> columns, List<@Nullable Object[]> rows) {
    this.columns = columns;
    this.rows = rows;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder builder = factory.builder();
    for (Column column : columns) {
      if (column.type() == SqlTypeName.DECIMAL) {
        builder.add(column.name(), column.type(), column.precision(), column.scale());
      } else {
        builder.add(column.name(), column.type());
      }
      builder.nullable(true);
    }
    return builder.build();
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext root) {
    return Linq4j.asEnumerable(rows);
  }
}
