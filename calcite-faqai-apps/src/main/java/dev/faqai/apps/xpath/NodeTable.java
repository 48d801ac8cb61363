// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import dev.faqai.table.ColumnVector;
import dev.faqai.table.ColumnarTable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A document as a relation (pre, post, parent, tag), with a row for each node in document order.
 *
 * <p>Pre and post are read from one clock, when a node opens and when it closes. They order the
 * nodes as the paper's two ranks do, but can also be compared with each other, so that every axis
 * is a range in one dimension. Parent is the parent's pre.
 */
final class NodeTable extends AbstractTable implements ScannableTable, ColumnarTable {
  static final int PRE = 0;
  static final int POST = 1;
  static final int PARENT = 2;
  static final int TAG = 3;

  /** The tags of nodes that are not elements. An element's tag is the number of its name. */
  static final int DOCUMENT = -1;

  static final int TEXT = -2;
  static final int COMMENT = -3;
  static final int INSTRUCTION = -4;

  private final int[][] columns;

  NodeTable(int[] pre, int[] post, int[] parent, int[] tag) {
    columns = new int[][] {pre, post, parent, tag};
  }

  int size() {
    return columns[PRE].length;
  }

  int get(int row, int field) {
    return columns[field][row];
  }

  NodeTable select(int[] rows) {
    IntFunction<int[]> column = field -> Arrays.stream(rows).map(row -> get(row, field)).toArray();
    return new NodeTable(
        column.apply(PRE), column.apply(POST), column.apply(PARENT), column.apply(TAG));
  }

  int rowOf(int pre) {
    return Arrays.binarySearch(columns[PRE], pre);
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder row = factory.builder();
    List.of("pre", "post", "parent", "tag").forEach(name -> row.add(name, SqlTypeName.INTEGER));
    return row.build();
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext root) {
    Iterable<@Nullable Object[]> rows =
        () -> IntStream.range(0, size()).mapToObj(this::row).iterator();
    return Linq4j.asEnumerable(rows);
  }

  private @Nullable Object[] row(int row) {
    return new Object[] {get(row, PRE), get(row, POST), get(row, PARENT), get(row, TAG)};
  }

  @Override
  public List<ColumnVector> columns(List<Integer> fields) {
    return fields.stream()
        .map(field -> Arrays.stream(columns[field]).asLongStream().toArray())
        .<ColumnVector>map(values -> new ColumnVector.Longs(values, new BitSet()))
        .toList();
  }
}
