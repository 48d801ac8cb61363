// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks.apps;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A table of DOUBLE columns of equal length, by name. */
final class DoubleTable extends AbstractTable implements ScannableTable {
  private final Map<String, double[]> columns;

  DoubleTable(Map<String, double[]> columns) {
    this.columns = columns;
  }

  void addTo(Connection connection, String name) throws SQLException {
    connection.unwrap(CalciteConnection.class).getRootSchema().add(name, this);
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder row = factory.builder();
    columns.keySet().forEach(name -> row.add(name, SqlTypeName.DOUBLE));
    return row.build();
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext root) {
    int size = columns.values().iterator().next().length;
    Iterable<@Nullable Object[]> rows =
        () -> IntStream.range(0, size).mapToObj(this::row).iterator();
    return Linq4j.asEnumerable(rows);
  }

  private @Nullable Object[] row(int row) {
    return columns.values().stream().map(column -> column[row]).toArray();
  }
}
