// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * A table behind one of Calcite's three scan interfaces, which counts the rows that it hands out.
 * It takes the filters that test for NULL or compare an exact number with a literal.
 */
public abstract class MeteredTable extends AbstractTable {
  private final TestTable table;
  private final SourceMeter meter;

  private MeteredTable(TestTable table, SourceMeter meter) {
    this.table = table;
    this.meter = meter;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory factory) {
    return table.getRowType(factory);
  }

  /** Removes from the list the filters that it applies, as the interfaces ask. */
  Enumerable<Object[]> read(DataContext root, List<RexNode> filters) {
    Enumerable<Object[]> rows = table.scan(root);
    for (RexNode filter : List.copyOf(filters)) {
      Optional<Predicate<Object[]>> test =
          predicate(RexUtil.expandSearch(new RexBuilder(root.getTypeFactory()), null, filter));
      if (test.isPresent()) {
        rows = rows.where(row -> test.get().test(row));
        filters.remove(filter);
      }
    }
    return meter.watch(rows, this);
  }

  private static Optional<Predicate<Object[]>> predicate(RexNode filter) {
    if (!(filter instanceof RexCall call)) {
      return Optional.empty();
    }
    return switch (call.getKind()) {
      case AND -> parts(call).map(parts -> row -> parts.stream().allMatch(part -> part.test(row)));
      case OR -> parts(call).map(parts -> row -> parts.stream().anyMatch(part -> part.test(row)));
      case IS_NULL -> column(call).map(column -> row -> row[column] == null);
      case IS_NOT_NULL -> column(call).map(column -> row -> row[column] != null);
      case EQUALS -> comparison(call, order -> order == 0);
      case NOT_EQUALS -> comparison(call, order -> order != 0);
      case LESS_THAN -> comparison(call, order -> order < 0);
      case LESS_THAN_OR_EQUAL -> comparison(call, order -> order <= 0);
      case GREATER_THAN -> comparison(call, order -> order > 0);
      case GREATER_THAN_OR_EQUAL -> comparison(call, order -> order >= 0);
      default -> Optional.empty();
    };
  }

  private static Optional<List<Predicate<Object[]>>> parts(RexCall call) {
    return Optional.of(call.operands.stream().flatMap(part -> predicate(part).stream()).toList())
        .filter(parts -> parts.size() == call.operands.size());
  }

  private static Optional<Integer> column(RexCall call) {
    return call.operands.get(0) instanceof RexInputRef column
        ? Optional.of(column.getIndex())
        : Optional.empty();
  }

  private static Optional<Predicate<Object[]>> comparison(RexCall call, IntPredicate holds) {
    if (!(call.operands.get(1) instanceof RexLiteral literal)
        || literal.isNull()
        || !call.operands.stream().map(RexNode::getType).allMatch(SqlTypeUtil::isExactNumeric)) {
      return Optional.empty();
    }
    BigDecimal bound = literal.getValueAs(BigDecimal.class);
    return column(call)
        .map(
            column ->
                row ->
                    row[column] != null
                        && holds.test(new BigDecimal(row[column].toString()).compareTo(bound)));
  }

  /** Hands out every row. */
  public static final class Scannable extends MeteredTable implements ScannableTable {
    public Scannable(TestTable table, SourceMeter meter) {
      super(table, meter);
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root) {
      return read(root, List.of());
    }
  }

  /** Takes filters. */
  public static final class Filterable extends MeteredTable implements FilterableTable {
    public Filterable(TestTable table, SourceMeter meter) {
      super(table, meter);
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root, List<RexNode> filters) {
      return read(root, filters);
    }
  }

  /** Takes filters and a choice of columns. */
  public static final class Projectable extends MeteredTable implements ProjectableFilterableTable {
    public Projectable(TestTable table, SourceMeter meter) {
      super(table, meter);
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root, List<RexNode> filters, int[] columns) {
      Enumerable<Object[]> rows = read(root, filters);
      return columns == null
          ? rows
          : rows.select(row -> IntStream.of(columns).mapToObj(i -> row[i]).toArray());
    }
  }
}
