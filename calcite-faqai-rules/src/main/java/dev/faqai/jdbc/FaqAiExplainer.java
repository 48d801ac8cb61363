// SPDX-License-Identifier: Apache-2.0
package dev.faqai.jdbc;

import com.google.common.collect.Iterables;
import dev.faqai.enumerable.BoundOperator;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.translate.Descriptions;
import dev.faqai.planner.translate.Translation;
import dev.faqai.rel.FaqAi;
import dev.faqai.runtime.engine.explain.Explanation;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.util.Util;
import org.apiguardian.api.API;

/** Tells what the optimizer does with a statement on a {@code jdbc:faqai:} connection, and why. */
public final class FaqAiExplainer {
  private FaqAiExplainer() {}

  /**
   * Returns a sentence for each part of a statement that is not rewritten; none if all of it is.
   * The statement is prepared, but not run. It must not be DDL, which Calcite runs as it prepares
   * it.
   */
  public static List<String> reasons(Connection connection, String sql) throws SQLException {
    return explain(connection, sql).reasons();
  }

  /** Prepares a statement, and describes its plan. */
  @API(status = API.Status.INTERNAL)
  public static Explanation explain(Connection connection, String sql) throws SQLException {
    return describe(
        connection, sql, new IdentityHashMap<>(), () -> connection.prepareStatement(sql).close());
  }

  /** Runs a query, discards its rows, and describes its plan with what the run measured. */
  @API(status = API.Status.INTERNAL)
  public static Explanation analyze(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return analyze(statement, sql);
    }
  }

  /** As {@link #analyze(Connection, String)}, on a statement that the caller can cancel. */
  @API(status = API.Status.INTERNAL)
  public static Explanation analyze(Statement statement, String sql) throws SQLException {
    IdentityHashMap<Translation, Explanation.Analysis> analyses = new IdentityHashMap<>();
    BoundOperator.ANALYSES.set(analyses::put);
    try {
      return describe(
          statement.getConnection(),
          sql,
          analyses,
          () -> {
            try (ResultSet rows = statement.executeQuery(sql)) {
              while (rows.next()) {
                rows.getRow();
              }
            }
          });
    } finally {
      BoundOperator.ANALYSES.remove();
    }
  }

  private static Explanation describe(
      Connection connection,
      String sql,
      IdentityHashMap<Translation, Explanation.Analysis> analyses,
      Action action)
      throws SQLException {
    if (!connection.isWrapperFor(CalciteConnection.class)
        || !connection.getMetaData().getURL().startsWith(Driver.CONNECT_STRING_PREFIX)) {
      throw new SQLException(
          "Only a local "
              + Driver.CONNECT_STRING_PREFIX
              + " connection can explain a statement; elsewhere use EXPLAIN PLAN FOR "
              + sql);
    }
    Set<String> reasons = new LinkedHashSet<>();
    List<RelRoot> roots = new ArrayList<>();
    FaqAiPrepare.REASONS.set(reasons::add);
    try (Hook.Closeable unused =
        Hook.PLAN_BEFORE_IMPLEMENTATION.addThread((Consumer<RelRoot>) roots::add)) {
      action.run();
    } finally {
      FaqAiPrepare.REASONS.remove();
    }
    List<RelNode> nodes = roots.isEmpty() ? List.of() : Plans.nodes(Util.last(roots).rel);
    List<Explanation.Operator> operators = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (FaqAi operator : Iterables.filter(nodes, FaqAi.class)) {
      operators.add(Descriptions.of(operator.translation(), analyses.get(operator.translation())));
      warnings.addAll(PairWarnings.of(nodes.get(0), operator));
    }
    if (operators.isEmpty() && reasons.isEmpty()) {
      reasons.add(
          nodes.stream().anyMatch(BiRel.class::isInstance)
              ? "a join is of a kind, or has a condition, that cannot be moved, such as one with a"
                  + " non-deterministic call"
              : "it has no join and no correlated subquery");
    }
    return new Explanation(
        nodes.isEmpty() ? "" : RelOptUtil.toString(nodes.get(0)),
        operators,
        reasons.stream()
            .map(reason -> Character.toUpperCase(reason.charAt(0)) + reason.substring(1) + ".")
            .toList(),
        warnings);
  }

  private interface Action {
    void run() throws SQLException;
  }
}
