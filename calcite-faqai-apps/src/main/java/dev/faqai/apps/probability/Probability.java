// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.faqai.apps.sql.QueryReader;
import java.sql.Connection;
import java.sql.SQLException;

/**
 * The probability that a query has an answer, when each row of each table is present independently
 * with a probability of its own.
 *
 * <pre>{@code
 * double p = Probability.withColumn("p")
 *     .of(connection, "SELECT 1 FROM r, s, t WHERE r.a < s.b AND s.b <= t.c");
 * }</pre>
 *
 * <p>The query must be in the class IQ of Olteanu and Huang: it joins different tables by
 * inequalities only, and those read one value of each table. If the inequalities form a forest, the
 * time is N log N. Otherwise it is multiplied by the values of each table that must be conditioned
 * on to break the cycles.
 */
public final class Probability {
  /** The default {@link #budget}, which lasts some tens of seconds. */
  public static final long DEFAULT_BUDGET = 2_000_000_000L;

  private final String column;
  private final long budget;

  private Probability(String column, long budget) {
    this.column = column;
    this.budget = budget;
  }

  /** Names the column, in every table of the query, that has each row's probability. */
  public static Probability withColumn(String column) {
    return new Probability(requireNonNull(column, "column"), DEFAULT_BUDGET);
  }

  /** Returns a copy that lets conditioning visit this many values. Forests need no budget. */
  public Probability budget(long steps) {
    checkArgument(steps >= 0, "The budget must be 0 or more, but is %s", steps);
    return new Probability(column, steps);
  }

  /**
   * Returns the probability for a query over a Calcite connection. Interrupting the thread stops
   * it.
   *
   * @throws SQLException if the query is invalid, or a table cannot be read
   * @throws IllegalArgumentException if the query is not in the class or would exceed the budget,
   *     or a probability is not from 0 to 1
   */
  public double of(Connection connection, String query) throws SQLException {
    QueryReader reader = new QueryReader(connection);
    InequalityGraph graph = new IqQuery(reader.parse(query), column).load(reader);
    return new Conditioning(reader.execution(), graph.simplified()).probability(budget);
  }
}
