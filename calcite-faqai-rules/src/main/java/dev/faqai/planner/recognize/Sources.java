// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.Plans;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableTableScan;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.stream.Chi;
import org.apache.calcite.rel.stream.Delta;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.ProjectableFilterableTable;
import org.apache.calcite.schema.QueryableTable;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.util.Util;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What is known of the tables below a node: who evaluates their filters, and whether they end. */
final class Sources {
  private Sources() {}

  /** Whether a table hands over all its rows, whatever filter stands above it. */
  static boolean takesNoFilters(TableScan scan) {
    RelOptTable table = scan.getTable();
    return (scan instanceof LogicalTableScan || scan instanceof EnumerableTableScan)
        && (table.unwrap(ScannableTable.class) != null
            || table.unwrap(QueryableTable.class) != null)
        && table.unwrap(FilterableTable.class) == null
        && table.unwrap(ProjectableFilterableTable.class) == null;
  }

  /** Calcite's stream rules replace the table by its stream, which only the name then tells. */
  static boolean isStream(RelNode node) {
    return node instanceof Delta
        || node instanceof Chi
        || (node instanceof TableScan scan
            && Util.last(scan.getTable().getQualifiedName()).equals("(STREAM)"));
  }

  /** The JDBC databases that a tree reads. */
  static Set<JdbcConvention> databasesOf(RelNode rel) {
    return scans(rel)
        .map(RelNode::getConvention)
        .filter(JdbcConvention.class::isInstance)
        .map(JdbcConvention.class::cast)
        .collect(Collectors.toSet());
  }

  /** The database that holds every table of a tree, and so could run it all; or null. */
  static @Nullable JdbcConvention soleDatabaseOf(RelNode rel) {
    List<@Nullable Convention> conventions =
        scans(rel).map(RelNode::getConvention).distinct().toList();
    return conventions.size() == 1 && conventions.get(0) instanceof JdbcConvention database
        ? database
        : null;
  }

  static Stream<TableScan> scans(RelNode rel) {
    return Plans.nodes(rel, TableScan.class).stream();
  }
}
