// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import com.google.common.collect.Iterables;
import dev.faqai.apps.join.JoinedTables;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.table.ColumnVector;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apiguardian.api.API;

/**
 * A query's tables in memory, not yet joined.
 *
 * @param outputs for each of the query's columns, the shares that add up to it
 */
@API(status = API.Status.INTERNAL)
public record LoadedJoin(JoinedTables tables, List<List<Share>> outputs) {
  /**
   * Loads a query as joins that have its rows between them. Each of the outputs {@code whole} gets
   * a single share.
   */
  public static List<LoadedJoin> load(QueryReader database, RelNode plan, Set<Integer> whole)
      throws SQLException {
    List<LoadedJoin> joins = new ArrayList<>();
    for (Factoring factoring : Cases.of(FlatQuery.of(plan), whole)) {
      joins.add(new JoinLoader(database, factoring).load());
    }
    return joins;
  }

  /** Returns the tables without their rows that make an output NULL. */
  public JoinedTables completeRows(Execution execution) {
    List<Factor> complete = new ArrayList<>(tables.tables());
    for (Share share : Iterables.concat(outputs)) {
      Factor table = complete.get(share.table);
      int[] rows = table.tuples().column(share.table);
      complete.set(
          share.table,
          table.select(
              execution, Rows.where(rows.length, i -> Columns.get(share.values, rows[i]) != null)));
    }
    return new JoinedTables(complete, tables.inequalities());
  }

  /** A multiple of a column of one table. */
  public record Share(int table, double coefficient, ColumnVector values) {}
}
