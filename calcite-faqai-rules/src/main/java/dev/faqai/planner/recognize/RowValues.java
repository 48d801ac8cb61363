// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.engine.plan.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;

/**
 * Appends values of subqueries to each row of an outer input, with one operator for each subquery.
 * The input is read once, and keeps its duplicates and the rows that match nothing.
 */
final class RowValues {
  private final RexBuilder rexBuilder;
  private final RelNode owner;
  private final Policy policy;
  private final int outerFieldCount;
  private final List<LogicalFaqAi> operators = new ArrayList<>();
  private RelNode current;

  /** The subqueries belong to {@code owner}, and read the rows of {@code outer}. */
  RowValues(RelNode owner, RelNode outer, Policy policy) {
    this.owner = owner;
    this.policy = policy;
    rexBuilder = outer.getCluster().getRexBuilder();
    outerFieldCount = outer.getRowType().getFieldCount();
    current = outer;
  }

  /** Returns the outer input's fields followed by the appended ones. */
  RelNode build() {
    policy.require(operators, true);
    return current;
  }

  /** Returns an expression over {@link #build}'s fields with a subquery's value. */
  RexNode add(RexSubQuery subQuery) {
    RexNode value;
    if (subQuery.isA(SqlKind.SCALAR_QUERY)) {
      value = addAggregates(subQuery.rel, call -> call.withType(subQuery.getType())).get(0);
    } else if (SubQueries.isQuantified(subQuery)) {
      Step step = new Step();
      Flattener.Flat inner = step.flattener.flatten(SubQueries.withoutDistinct(subQuery.rel));
      List<RexNode> operands = step.flattener.inline(subQuery.getOperands(), step.outer.fields());
      List<RexNode> tests =
          SubQueries.comparisons(rexBuilder, subQuery, operands, inner.fields(), false);
      value = step.mark(inner, tests, subQuery.getType());
    } else {
      throw new Declined(
          "a subquery of kind " + subQuery.getKind() + " is left to Calcite's decorrelator");
    }
    return Operators.retyped(rexBuilder, value, subQuery.getType());
  }

  /** The condition is over the outer fields followed by those of {@code right}. */
  RexNode addMark(RelNode right, List<RexNode> condition, RelDataType type) {
    Step step = new Step();
    Flattener.Flat inner = step.flattener.flatten(right);
    return step.mark(
        inner,
        step.flattener.inline(
            condition,
            Stream.concat(step.outer.fields().stream(), inner.fields().stream()).toList()),
        type);
  }

  /**
   * Returns the fields of projections over an aggregate with no GROUP BY, which has exactly one
   * row.
   */
  List<RexNode> addAggregates(RelNode rel) {
    return addAggregates(rel, UnaryOperator.identity());
  }

  /** A bare aggregate can be given its final type, which spares every row a projection. */
  private List<RexNode> addAggregates(RelNode rel, UnaryOperator<Call> ifBare) {
    RelNode node = Plans.strip(rel);
    if (node instanceof Project project
        && project.getProjects().stream().allMatch(Flattener::canMove)) {
      if (policy.isEnumerable()
          && project.getProjects().stream().anyMatch(RowValues::dividesDecimals)) {
        throw leaveDigits();
      }
      List<RexNode> below = addAggregates(project.getInput());
      return new Step().flattener.inline(project.getProjects(), below);
    } else if (!(node instanceof Aggregate aggregate
        && aggregate.getGroupCount() == 0
        && Aggregate.isSimple(aggregate))) {
      throw new Declined(
          "a subquery is not one aggregate with no GROUP BY or HAVING, so it is left to Calcite's"
              + " decorrelator");
    }
    if (MeanReduction.areUnrounded((Aggregate) node, policy)) {
      throw leaveDigits();
    }
    Step step = new Step();
    Flattener.Flat inner = step.flattener.flatten(node.getInput(0));
    return step.append(
        inner,
        List.of(),
        ((Aggregate) node)
            .getAggCallList().stream()
                .map(call -> ifBare.apply(Calls.of(call, inner.fields())))
                .toList());
  }

  private static boolean dividesDecimals(RexNode expression) {
    return Plans.anyPart(
        expression,
        part ->
            part instanceof RexCall
                && CalciteVersions.uncheckedKind(part) == SqlKind.DIVIDE
                && SqlTypeUtil.isDecimal(part.getType()));
  }

  /** A quotient has more digits than its type, until a cast that the decorrelator may add. */
  private static Declined leaveDigits() {
    return new Declined(
        "a subquery divides decimals, so it is left to Calcite's decorrelator, which decides the"
            + " digits");
  }

  /** One operator in the making, whose first input is the rows so far. */
  private final class Step {
    final Flattener flattener = new Flattener(owner, policy);
    final Flattener.Flat outer = flattener.input(current);

    Step() {
      flattener.correlate(
          CalciteVersions.variablesSet(owner), outer.fields().subList(0, outerFieldCount));
    }

    RexNode mark(Flattener.Flat inner, List<RexNode> condition, RelDataType type) {
      RelDataTypeFactory typeFactory = rexBuilder.getTypeFactory();
      if (!type.isNullable()
          || condition.stream().noneMatch(conjunct -> conjunct.getType().isNullable())) {
        return append(inner, condition, List.of(Calls.exists(typeFactory, List.of()))).get(0);
      }
      List<RexNode> found =
          append(
              inner,
              List.of(),
              List.of(
                  Calls.exists(typeFactory, condition),
                  Calls.exists(typeFactory, SubQueries.notFalse(rexBuilder, condition))));
      // Not an OR: rules may inline it into another OR, and a filter's condition must be flat.
      return rexBuilder.makeCall(
          SqlStdOperatorTable.CASE,
          found.get(0),
          rexBuilder.makeLiteral(true),
          found.get(1),
          rexBuilder.makeNullLiteral(type),
          rexBuilder.makeLiteral(false));
    }

    List<RexNode> append(Flattener.Flat inner, List<RexNode> condition, List<Call> calls) {
      JoinTree tree = new JoinTree.Joined(JoinRelType.INNER, outer.tree(), inner.tree(), condition);
      LogicalFaqAi operator =
          Operators.create(
              flattener.inputs(),
              new JoinQuery(tree, Output.PER_ROW, outer.fields(), List.of(), calls));
      operators.add(operator);
      current = operator;
      return Util.skip(RexNodes.fieldsOf(operator), outer.fields().size());
    }
  }
}
