// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rel.rules.JoinPushThroughJoinRule;
import org.apache.calcite.runtime.Hook;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apache.calcite.util.Holder;

/** A prepared statement and its physical plan, caught on the way so that it is planned once. */
public record Prepared(PreparedStatement statement, String plan) implements AutoCloseable {
  /** The operator's name in a physical plan. */
  public static final String OPERATOR = "EnumerableFaqAi";

  /** One of the ways to prepare a statement. */
  public interface Preparer {
    Prepared prepare(Connection connection, String sql) throws SQLException;
  }

  public static Prepared of(Connection connection, String sql) throws SQLException {
    AtomicReference<String> plan = new AtomicReference<>("");
    Consumer<RelRoot> keep = root -> plan.set(RelOptUtil.toString(root.rel));
    try (Hook.Closeable ignored = Hook.PLAN_BEFORE_IMPLEMENTATION.addThread(keep)) {
      return new Prepared(connection.prepareStatement(sql), plan.get());
    }
  }

  /**
   * Prepares a query without searching for a join order, on which stock Calcite can spend many
   * seconds for five tables. Its operators and expressions are the same either way.
   */
  public static Prepared inWrittenOrder(Connection connection, String sql) throws SQLException {
    try (Hook.Closeable ignored = keepWrittenOrder()) {
      return of(connection, sql);
    }
  }

  /**
   * As {@link #inWrittenOrder}, and without two steps in which stock Calcite is wrong. Reducing a
   * filter's expressions forgets NaN and the NULLs of COALESCE; and trimming makes bare values of
   * rows, of which an outer join loses those that are the same object.
   */
  public static Prepared asWritten(Connection connection, String sql) throws SQLException {
    Consumer<RelOptPlanner> keepExpressions =
        planner -> planner.removeRule(CoreRules.FILTER_REDUCE_EXPRESSIONS);
    Consumer<Holder<Program>> keepFields =
        program -> program.set(Programs.standard(DefaultRelMetadataProvider.INSTANCE, false));
    try (Hook.Closeable ignored = Hook.PLANNER.addThread(keepExpressions);
        Hook.Closeable ignoredToo = Hook.PROGRAM.addThread(keepFields)) {
      return inWrittenOrder(connection, sql);
    }
  }

  /** As {@link #inWrittenOrder}, but only plans. */
  public static String explainInWrittenOrder(Connection connection, String sql)
      throws SQLException {
    try (Hook.Closeable ignored = keepWrittenOrder()) {
      return explain(connection, sql);
    }
  }

  private static Hook.Closeable keepWrittenOrder() {
    Consumer<RelOptPlanner> removeRules =
        planner ->
            Stream.of(
                    CoreRules.JOIN_COMMUTE,
                    JoinPushThroughJoinRule.LEFT,
                    JoinPushThroughJoinRule.RIGHT)
                .forEach(planner::removeRule);
    return Hook.PLANNER.addThread(removeRules);
  }

  /** Prepares a query, and fails unless its plan holds the operator. */
  public static Prepared rewritten(Connection connection, String sql) throws SQLException {
    Prepared prepared = of(connection, sql);
    assertThat(prepared.plan()).as("the plan of %s", sql).contains(OPERATOR);
    return prepared;
  }

  /** Returns the output of EXPLAIN PLAN FOR. */
  public static String explain(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet plan = statement.executeQuery("EXPLAIN PLAN FOR " + sql)) {
      plan.next();
      return plan.getString(1);
    }
  }

  public boolean isRewritten() {
    return plan.contains(OPERATOR);
  }

  /** Runs a statement that changes rows, and returns their number. */
  public int update(Object... parameters) throws SQLException {
    bind(parameters);
    return statement.executeUpdate();
  }

  private void bind(Object... parameters) throws SQLException {
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
  }

  public Result run(Object... parameters) throws SQLException {
    bind(parameters);
    try (ResultSet rows = statement.executeQuery()) {
      return Result.read(rows);
    }
  }

  @Override
  public void close() throws SQLException {
    statement.close();
  }
}
