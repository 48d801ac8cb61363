// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import com.google.common.collect.ImmutableSet;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.query.RexNodes;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/** What the rules need to know of subquery expressions. */
final class SubQueries {
  private SubQueries() {}

  /** Whether a conjunct is a correlated EXISTS, IN or ANY, or the negation of one. */
  static boolean isSemiJoin(RexNode conjunct) {
    RexNode positive =
        conjunct.isA(SqlKind.NOT) ? ((RexCall) conjunct).getOperands().get(0) : conjunct;
    return positive instanceof RexSubQuery subQuery
        && isQuantified(subQuery)
        && isCorrelated(subQuery);
  }

  static boolean isQuantified(RexSubQuery subQuery) {
    return subQuery.isA(EnumSet.of(SqlKind.EXISTS, SqlKind.IN, SqlKind.SOME))
        && subQuery.getOperands().stream().allMatch(Flattener::canMove);
  }

  static boolean isCorrelated(RexSubQuery subQuery) {
    return !Plans.outerReferences(subQuery.rel).isEmpty();
  }

  /** Returns the correlated subqueries in some expressions. */
  static List<RexSubQuery> correlatedIn(List<RexNode> expressions) {
    return RexNodes.find(RexSubQuery.class, finder -> finder.apply(expressions)).stream()
        .filter(SubQueries::isCorrelated)
        .distinct()
        .toList();
  }

  /** Duplicates do not matter to a subquery that is only asked whether it has a row. */
  static RelNode withoutDistinct(RelNode rel) {
    RelNode node = Plans.strip(rel);
    return node instanceof Aggregate aggregate
            && Aggregate.isSimple(aggregate)
            && aggregate.getAggCallList().isEmpty()
            && aggregate.getGroupCount() > 0
        ? RelOptUtil.createProject(aggregate.getInput(), aggregate.getGroupSet().asList())
        : rel;
  }

  /**
   * Returns the conjuncts under which a row of a quantified subquery makes it TRUE or, with {@code
   * orUnknown}, keeps it from being FALSE.
   */
  static List<RexNode> comparisons(
      RexBuilder rexBuilder,
      RexSubQuery subQuery,
      List<RexNode> operands,
      List<RexNode> row,
      boolean orUnknown) {
    SqlOperator operator =
        subQuery.getOperator() instanceof SqlQuantifyOperator quantifier
            ? RelOptUtil.op(quantifier.comparisonKind, SqlStdOperatorTable.EQUALS)
            : SqlStdOperatorTable.EQUALS;
    List<RexNode> comparisons =
        IntStream.range(0, operands.size())
            .mapToObj(i -> rexBuilder.makeCall(operator, operands.get(i), row.get(i)))
            .toList();
    if (!IntStream.range(0, operands.size())
        .allMatch(i -> operands.get(i).getType().getFamily() == row.get(i).getType().getFamily())) {
      throw new Declined("a subquery's values are compared with values of another type");
    }
    return orUnknown ? notFalse(rexBuilder, comparisons) : comparisons;
  }

  static List<RexNode> notFalse(RexBuilder rexBuilder, List<RexNode> conjuncts) {
    return conjuncts.stream()
        .map(
            conjunct ->
                conjunct.getType().isNullable()
                    ? rexBuilder.makeCall(SqlStdOperatorTable.IS_NOT_FALSE, conjunct)
                    : conjunct)
        .toList();
  }

  /** Inlining can put an OR directly under an OR, which a filter does not accept. */
  private static RexNode flatConjunction(RexBuilder rexBuilder, List<RexNode> conjuncts) {
    return RexUtil.composeConjunction(rexBuilder, conjuncts)
        .accept(RexNodes.replacing(RexCall.class, call -> RexUtil.flatten(rexBuilder, call)));
  }

  /** Returns a filter with no simplification, which could move or merge subqueries. */
  static RelNode filter(RelNode input, List<RexNode> conjuncts, Set<CorrelationId> variables) {
    return conjuncts.isEmpty()
        ? input
        : LogicalFilter.create(
            input,
            flatConjunction(input.getCluster().getRexBuilder(), conjuncts),
            correlatedIn(conjuncts).isEmpty() ? ImmutableSet.of() : ImmutableSet.copyOf(variables));
  }
}
