// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Plans;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;

/**
 * A quick look for anything that mode AUTO could want, so that everyday statements are not taken
 * apart only to be declined. It may pass too much, but never too little.
 */
final class Prefilter {
  static final String REASON =
      "no inequality relates its tables, and no aggregate is over a join, so there is nothing to"
          + " gain";

  private Prefilter() {}

  /** Whether some subquery is related to its outer query by more than equal columns. */
  static boolean passesSubQueries(List<RelNode> nodes) {
    boolean[] found = {false};
    RexShuttle finder =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            return isColumnEquality(call) ? call : super.visitCall(call);
          }

          @Override
          public RexNode visitCorrelVariable(RexCorrelVariable variable) {
            found[0] = true;
            return variable;
          }

          @Override
          public RexNode visitSubQuery(RexSubQuery subQuery) {
            found[0] |= !subQuery.getOperands().isEmpty() && SubQueries.isCorrelated(subQuery);
            return subQuery;
          }
        };
    for (RelNode node : nodes) {
      if (node instanceof Filter filter) {
        for (RexNode conjunct : RelOptUtil.conjunctions(filter.getCondition())) {
          // Under OR or NOT, even an equality of columns is no key.
          found[0] |= !isColumnEquality(conjunct) && RexUtil.containsCorrelation(conjunct);
        }
      }
      node.accept(finder);
    }
    return found[0];
  }

  /**
   * Whether an aggregate is over a join, or a condition may relate tables by more than equal
   * columns.
   */
  static boolean passesJoins(RelNode rel) {
    return passesJoins(rel, false);
  }

  private static boolean passesJoins(RelNode rel, boolean belowCondition) {
    RelNode node = Plans.strip(rel);
    RexNode condition =
        node instanceof Join join
            ? join.getCondition()
            : node instanceof Filter filter ? filter.getCondition() : null;
    boolean suspect =
        node instanceof Aggregate
            || (condition != null
                && !isColumnEquality(condition)
                && RelOptUtil.conjunctions(condition).stream()
                    .anyMatch(
                        conjunct -> !isColumnEquality(conjunct) && readsSeveralColumns(conjunct)))
            || (belowCondition
                && node instanceof Project project
                && project.getProjects().stream().anyMatch(Prefilter::readsSeveralColumns));
    if (suspect && (node instanceof Join || Flattener.hasJoin(node.getInput(0), false))) {
      return true;
    }
    return (node instanceof Join join && CalciteVersions.isMarkJoin(join))
        || node.getInputs().stream()
            .anyMatch(input -> passesJoins(input, belowCondition || condition != null));
  }

  private static boolean isColumnEquality(RexNode condition) {
    return (condition.isA(SqlKind.EQUALS) || condition.isA(SqlKind.IS_NOT_DISTINCT_FROM))
        && ((RexCall) condition)
            .getOperands().stream().allMatch(operand -> RexUtil.isReferenceOrAccess(operand, true));
  }

  private static boolean readsSeveralColumns(RexNode expression) {
    return RelOptUtil.InputFinder.bits(expression).cardinality() > 1;
  }
}
