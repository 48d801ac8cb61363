// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.faqai.planner.query.Plans;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.adapter.jdbc.JdbcImplementor;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.adapter.jdbc.JdbcTableScan;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds whether an input in a JDBC database is large, since the adapter has no statistics. It asks
 * for one row past an offset, so the database stops early, and sends nothing for a small input.
 */
final class SizeProbe {
  private static final int TIMEOUT_SECONDS = 5;
  private static final Logger LOGGER = LoggerFactory.getLogger(SizeProbe.class);

  /** Several rules ask about the same input of a statement. */
  private static final Cache<RelOptCluster, Map<List<Object>, Boolean>> ANSWERS =
      CacheBuilder.newBuilder().weakKeys().build();

  private SizeProbe() {}

  /** Whether an input has at least so many rows; false also where that cannot be found. */
  static boolean hasRows(RelNode input, int count) {
    RelNode node = Plans.strip(input);
    RelNode rows = filteredScan(node);
    if (rows != null) {
      return ask(rows, count);
    } else if (node instanceof Values values) {
      return values.getTuples().size() >= count;
    } else if (node instanceof Filter filter
        && RelOptUtil.conjunctions(filter.getCondition()).stream()
            .anyMatch(conjunct -> conjunct.isA(SqlKind.EQUALS) && !isClosed(conjunct))) {
      // Most likely a lookup.
      return false;
    }
    Double maxRows = node.getCluster().getMetadataQuery().getMaxRowCount(node);
    return (maxRows == null || maxRows >= count)
        && node.getInputs().stream().anyMatch(below -> hasRows(below, count));
  }

  /** Returns a copy of filters and projections over one table, or null for anything else. */
  private static @Nullable RelNode filteredScan(RelNode rel) {
    RelNode node = Plans.strip(rel);
    if (node instanceof JdbcTableScan) {
      return node;
    }
    RelNode below =
        (node instanceof Filter || node instanceof Project)
                && Plans.expressions(node).stream().allMatch(SizeProbe::isClosed)
            ? filteredScan(node.getInput(0))
            : null;
    return below == null ? null : node.copy(node.getTraitSet(), List.of(below));
  }

  /** Whether the database can evaluate an expression before the statement is executed. */
  private static boolean isClosed(RexNode expression) {
    return Flattener.canMove(expression)
        && !Plans.anyPart(
            expression,
            part ->
                part instanceof RexDynamicParam
                    || part instanceof RexFieldAccess
                    || (part instanceof RexCall call
                        && call.getOperator() instanceof SqlUserDefinedFunction));
  }

  private static boolean ask(RelNode rows, int count) {
    JdbcSchema schema =
        ((JdbcTableScan) Sources.scans(rows).findFirst().orElseThrow()).jdbcTable.jdbcSchema;
    RelNode probe =
        RelFactories.LOGICAL_BUILDER
            .create(rows.getCluster(), null)
            .push(rows)
            .project(rows.getCluster().getRexBuilder().makeExactLiteral(BigDecimal.ONE))
            .limit(count - 1, 1)
            .build();
    String sql =
        new JdbcImplementor(schema.dialect, (JavaTypeFactory) rows.getCluster().getTypeFactory())
            .visitRoot(probe)
            .asStatement()
            .toSqlString(schema.dialect)
            .getSql();
    return ANSWERS
        .asMap()
        .computeIfAbsent(rows.getCluster(), unused -> new HashMap<>())
        .computeIfAbsent(
            List.of(schema.getDataSource(), sql), unused -> hasRow(schema.getDataSource(), sql));
  }

  private static boolean hasRow(DataSource source, String sql) {
    try (Connection connection = source.getConnection();
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(TIMEOUT_SECONDS);
      try (ResultSet rows = statement.executeQuery(sql)) {
        return rows.next();
      }
    } catch (SQLException e) {
      LOGGER.debug("The join stays in the database, which did not answer {}", sql, e);
      return false;
    }
  }
}
