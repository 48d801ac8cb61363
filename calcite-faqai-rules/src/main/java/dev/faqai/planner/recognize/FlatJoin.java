// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.JoinTree;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apiguardian.api.API;

/**
 * A tree of joins, filters and projections with all expressions inlined, so that they refer to the
 * concatenated fields of its inputs. An input is a largest subtree that has no join to open up.
 *
 * @param fields the expression of each field of the tree's root
 */
@API(status = API.Status.INTERNAL)
public record FlatJoin(List<RelNode> inputs, JoinTree tree, List<RexNode> fields) {
  /**
   * Opens only inner joins. Throws {@link Declined} if the tree is past a limit, or reads an outer
   * query's row.
   */
  public static FlatJoin ofInnerJoins(RelNode rel) {
    return of(
        rel,
        new Flattener(
            rel,
            node ->
                (node instanceof Join join && join.getJoinType() != JoinRelType.INNER)
                    || (node instanceof Filter filter
                        && RexUtil.SubQueryFinder.containsSubQuery(filter))));
  }

  static FlatJoin of(RelNode rel, Policy policy) {
    return of(rel, new Flattener(rel, policy));
  }

  private static FlatJoin of(RelNode rel, Flattener flattener) {
    Flattener.Flat flat = flattener.flatten(rel);
    return new FlatJoin(flattener.inputs(), flat.tree(), flat.fields());
  }
}
