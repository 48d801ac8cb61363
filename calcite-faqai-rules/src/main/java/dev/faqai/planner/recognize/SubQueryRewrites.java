// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import static java.util.Objects.requireNonNull;

import dev.faqai.planner.query.RexNodes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Rewrites of correlated subqueries, before decorrelation. A decorrelator would copy the outer
 * input and join it back; here it occurs once.
 *
 * <pre>{@code
 * LogicalProject($0, $SCALAR_QUERY({                 LogicalProject($0, $1)
 *     LogicalAggregate(COUNT())                        LogicalFaqAi(join=[(#0 INNER (#1 WHERE <($1, $0)))],
 *       LogicalFilter(<($0, $cor0.X))          =>          output=[PER_ROW], keys=[$0], calls=[COUNT(*)])
 *         B}))                                           A
 *   A                                                    B
 * }</pre>
 *
 * <p>A node's correlated subqueries are rewritten all together or not at all, since those left
 * behind would no longer match their correlation variable.
 */
final class SubQueryRewrites {
  private SubQueryRewrites() {}

  static @Nullable RelNode project(Project project, Policy policy) {
    List<RexSubQuery> subQueries = SubQueries.correlatedIn(project.getProjects());
    if (subQueries.isEmpty()) {
      return null;
    }
    RowValues values = new RowValues(project, project.getInput(), policy);
    List<RexNode> expressions = replace(project.getProjects(), subQueries, values);
    return Operators.project(values.build(), expressions, project.getRowType());
  }

  /**
   * EXISTS, IN and ANY as conjuncts become semi and anti joins, which a later aggregate can absorb.
   */
  static @Nullable RelNode filter(Filter filter, Policy policy) {
    if (SubQueries.correlatedIn(List.of(filter.getCondition())).isEmpty()) {
      return null;
    }
    Map<Boolean, List<RexNode>> joinable =
        RelOptUtil.conjunctions(filter.getCondition()).stream()
            .collect(
                Collectors.partitioningBy(
                    conjunct -> Flattener.canMove(conjunct) || SubQueries.isSemiJoin(conjunct)));
    List<RexNode> above = requireNonNull(joinable.get(false));
    RelNode below =
        SubQueries.filter(
            filter.getInput(), requireNonNull(joinable.get(true)), filter.getVariablesSet());
    List<RexSubQuery> subQueries = SubQueries.correlatedIn(above);
    if (subQueries.isEmpty()) {
      return SubQueries.filter(JoinRewrites.rows(below, policy, true), above, Set.of());
    }
    RowValues values = new RowValues(filter, below, policy);
    List<RexNode> conjuncts = replace(above, subQueries, values);
    return Operators.project(
        SubQueries.filter(values.build(), conjuncts, Set.of()),
        RexNodes.fieldsOf(filter),
        filter.getRowType());
  }

  /**
   * A LATERAL aggregate has one row for every outer row, so the join's type makes no difference.
   */
  static @Nullable RelNode correlate(Correlate correlate, Policy policy) {
    if (correlate.getJoinType() != JoinRelType.INNER
        && correlate.getJoinType() != JoinRelType.LEFT) {
      return null;
    }
    RowValues values = new RowValues(correlate, correlate.getLeft(), policy);
    List<RexNode> fields =
        Stream.concat(
                RexNodes.fieldsOf(correlate.getLeft()).stream(),
                values.addAggregates(correlate.getRight()).stream())
            .toList();
    return Operators.project(values.build(), fields, correlate.getRowType());
  }

  private static List<RexNode> replace(
      List<RexNode> expressions, List<RexSubQuery> subQueries, RowValues values) {
    Map<RexSubQuery, RexNode> replacements = new HashMap<>();
    subQueries.forEach(subQuery -> replacements.put(subQuery, values.add(subQuery)));
    return RexNodes.replacing(RexSubQuery.class, one -> replacements.getOrDefault(one, one))
        .apply(expressions);
  }
}
