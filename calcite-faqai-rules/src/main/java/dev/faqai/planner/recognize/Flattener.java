// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.FallibleExpressions;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.planner.query.Limits;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Output;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Opens up joins, filters, projections and EXISTS-like subqueries into one {@link JoinTree}.
 *
 * <p>Inlining is valid because every expression that it moves is deterministic. These stay closed,
 * as inputs: a side that an outer join pads if it computes a column, which padding must make NULL;
 * a side whose unmatched rows are needed if more than one of its inputs decides the match; a side
 * that computes a key from several inputs; and a join that a database can run.
 */
final class Flattener {
  private static final Set<JoinRelType> JOIN_TYPES =
      EnumSet.of(
          JoinRelType.INNER,
          JoinRelType.LEFT,
          JoinRelType.RIGHT,
          JoinRelType.FULL,
          JoinRelType.SEMI,
          JoinRelType.ANTI);

  private final RexBuilder rexBuilder;
  private final Predicate<RelNode> staysClosed;
  private final List<RelNode> inputs = new ArrayList<>();
  private final Map<CorrelationId, List<RexNode>> correlations = new HashMap<>();

  // By join or subquery. Closing a side flattens the other anew, which must not decide it all
  // again.
  private final Set<Object> closedOnLeft = Sets.newIdentityHashSet();
  private final Set<Object> closedOnRight = Sets.newIdentityHashSet();

  /** Flattens parts of {@code root}. */
  Flattener(RelNode root, Policy policy) {
    this(root, part -> policy.leavesToDatabase(part, root));
  }

  /** Takes as one input each part with a join for which the test holds. */
  Flattener(RelNode root, Predicate<RelNode> staysClosed) {
    rexBuilder = root.getCluster().getRexBuilder();
    this.staysClosed = staysClosed;
  }

  /** Returns the inputs so far, none of which may read an outer query's row. */
  List<RelNode> inputs() {
    if (inputs.stream().anyMatch(input -> !Plans.outerReferences(input).isEmpty())) {
      throw new Declined(
          "a subquery refers to the outer query from below a GROUP BY, LIMIT, window, set operation"
              + " or another subquery");
    }
    return List.copyOf(inputs);
  }

  /** Says which row some correlation variables stand for. */
  void correlate(Set<CorrelationId> variables, List<RexNode> row) {
    variables.forEach(variable -> correlations.put(variable, row));
  }

  /**
   * Whether flattening would find a join; if {@code anew}, one that is not an operator's already.
   */
  static boolean hasJoin(RelNode rel, boolean anew) {
    RelNode node = Plans.strip(rel);
    if (node instanceof LogicalFaqAi faqAi) {
      return !anew && faqAi.query().output() == Output.ROWS;
    } else if (node instanceof Filter filter
        && RelOptUtil.conjunctions(filter.getCondition()).stream()
            .anyMatch(SubQueries::isSemiJoin)) {
      return canOpen(node);
    }
    return canOpen(node) && (node instanceof Join || hasJoin(node.getInput(0), anew));
  }

  private static boolean canOpen(RelNode node) {
    if (node instanceof LogicalProject project) {
      return project.getProjects().stream().allMatch(Flattener::canMove);
    } else if (node instanceof LogicalFilter filter) {
      return RelOptUtil.conjunctions(filter.getCondition()).stream()
          .allMatch(conjunct -> canMove(conjunct) || SubQueries.isSemiJoin(conjunct));
    }
    return node instanceof LogicalJoin join
        && JOIN_TYPES.contains(join.getJoinType())
        && join.getVariablesSet().isEmpty()
        && join.getSystemFieldList().isEmpty()
        && canMove(join.getCondition());
  }

  /** Whether an expression has the same value wherever, and however often, it is evaluated. */
  static boolean canMove(RexNode expression) {
    if (expression instanceof RexFieldAccess access) {
      return canMove(access.getReferenceExpr());
    } else if (expression instanceof RexCall call) {
      return !(call instanceof RexOver || call instanceof RexSubQuery)
          && isStable(call)
          && call.getOperands().stream().allMatch(Flattener::canMove);
    }
    return expression.getClass() == RexInputRef.class
        || expression instanceof RexLiteral
        || expression instanceof RexDynamicParam
        || expression instanceof RexCorrelVariable;
  }

  /** RAND and sequences count as deterministic in Calcite, but differ from row to row. */
  private static boolean isStable(RexCall call) {
    SqlOperator operator = call.getOperator();
    return operator.isDeterministic()
        && !call.isA(SqlKind.NEXT_VALUE)
        && !call.isA(SqlKind.CURRENT_VALUE)
        && !CalciteVersions.isMeasure(call)
        && !(operator.isDynamicFunction() && operator.getSyntax() == SqlSyntax.FUNCTION);
  }

  Flat flatten(RelNode rel) {
    RelNode node = Plans.strip(rel);
    if (hasJoin(node, false)
        ? staysClosed.test(node)
        : !canOpen(node) || correlations.isEmpty() || Plans.outerReferences(node).isEmpty()) {
      return input(rel);
    } else if (node instanceof Project project) {
      Flat below = flatten(project.getInput());
      return new Flat(below.tree, inline(project.getProjects(), below.fields));
    } else if (node instanceof Filter filter) {
      return filter(filter);
    } else if (node instanceof Join join) {
      return join(
          join,
          join.getJoinType(),
          join.getLeft(),
          (left, closed) -> {
            Flat right = closed ? input(join.getRight()) : flatten(join.getRight());
            return new Side(
                right,
                inline(
                    RelOptUtil.conjunctions(join.getCondition()),
                    Stream.concat(left.fields.stream(), right.fields.stream()).toList()));
          });
    }
    JoinQuery query = ((LogicalFaqAi) node).query();
    int firstInput = inputs.size();
    int firstField = new Fields(inputs).count();
    node.getInputs().forEach(this::input);
    UnaryOperator<RexNode> shift = expression -> RexUtil.shift(expression, firstField);
    return new Flat(query.tree().map(shift, firstInput), query.keys().stream().map(shift).toList());
  }

  /** Takes a tree as one input, whatever it holds. */
  Flat input(RelNode rel) {
    int offset = new Fields(inputs).count();
    inputs.add(rel);
    Limits.checkTables(inputs.size());
    return new Flat(
        new JoinTree.Leaf(inputs.size() - 1),
        rel.getRowType().getFieldList().stream()
            .<RexNode>map(field -> new RexInputRef(offset + field.getIndex(), field.getType()))
            .toList());
  }

  private Flat filter(Filter filter) {
    List<RexNode> conjuncts = new ArrayList<>(RelOptUtil.conjunctions(filter.getCondition()));
    RexNode semiJoin =
        Lists.reverse(conjuncts).stream().filter(SubQueries::isSemiJoin).findFirst().orElse(null);
    if (semiJoin == null) {
      Flat below = flatten(filter.getInput());
      return new Flat(JoinTree.Where.of(below.tree, inline(conjuncts, below.fields)), below.fields);
    }
    conjuncts.remove(semiJoin);
    boolean negated = semiJoin.isA(SqlKind.NOT);
    RexSubQuery subQuery =
        (RexSubQuery) (negated ? ((RexCall) semiJoin).getOperands().get(0) : semiJoin);
    return join(
        subQuery,
        negated ? JoinRelType.ANTI : JoinRelType.SEMI,
        SubQueries.filter(filter.getInput(), conjuncts, filter.getVariablesSet()),
        (left, closed) -> {
          correlate(filter.getVariablesSet(), left.fields);
          Flat right = flatten(SubQueries.withoutDistinct(subQuery.rel));
          // NOT IN and ALL fail as soon as one comparison is TRUE or UNKNOWN.
          List<RexNode> operands = inline(subQuery.getOperands(), left.fields);
          return new Side(
              right, SubQueries.comparisons(rexBuilder, subQuery, operands, right.fields, negated));
        });
  }

  private Flat join(
      Object origin, JoinRelType type, RelNode leftRel, BiFunction<Flat, Boolean, Side> rightSide) {
    int start = inputs.size();
    while (true) {
      boolean closeLeft = closedOnLeft.contains(origin);
      boolean closeRight = closedOnRight.contains(origin);
      Flat left = closeLeft ? input(leftRel) : flatten(leftRel);
      Side right = rightSide.apply(left, closeRight);
      JoinTree.Joined join = new JoinTree.Joined(type, left.tree, right.flat.tree, right.condition);
      if (!closeLeft
          && mustClose(join, left, right.flat, type.generatesNullsOnLeft(), join.looksUpLeft())) {
        closedOnLeft.add(origin);
      } else if (!closeRight
          && type.projectsRight()
          && mustClose(
              join, right.flat, left, type.generatesNullsOnRight(), type.generatesNullsOnLeft())) {
        closedOnRight.add(origin);
      } else {
        return new Flat(
            join,
            Stream.concat(
                    padded(left.fields, type.generatesNullsOnLeft()),
                    type.projectsRight()
                        ? padded(right.flat.fields, type.generatesNullsOnRight())
                        : Stream.empty())
                .toList());
      }
      inputs.subList(start, inputs.size()).clear();
    }
  }

  /**
   * A lookup tests all rows of one input, so it must not be able to throw on one that is filtered
   * out.
   */
  private boolean canProbe(JoinTree.Joined join, JoinTree side, JoinTree other) {
    return side instanceof JoinTree.Leaf
        || (Long.bitCount(join.inputsProbing(other, new Fields(inputs))) <= 1
            && Stream.concat(join.condition().stream(), other.conditions())
                .noneMatch(FallibleExpressions::arePossible));
  }

  private boolean mustClose(
      JoinTree.Joined join, Flat side, Flat other, boolean isPadded, boolean isLookedUp) {
    return (isPadded && !side.fields.stream().allMatch(RexInputRef.class::isInstance))
        || (isLookedUp && !canProbe(join, side.tree, other.tree))
        || computesKey(join, side);
  }

  /** Whether one side of an equality is a field that a side computes from several of its inputs. */
  private boolean computesKey(JoinTree.Joined join, Flat side) {
    Fields fields = new Fields(inputs);
    return join.condition().stream()
        .filter(
            conjunct -> conjunct.isA(SqlKind.EQUALS) || conjunct.isA(SqlKind.IS_NOT_DISTINCT_FROM))
        .filter(equality -> !Variables.covers(side.tree.inputs(), fields.inputsOf(equality)))
        .flatMap(equality -> ((RexCall) equality).getOperands().stream())
        .anyMatch(key -> Long.bitCount(fields.inputsOf(key)) > 1 && side.fields.contains(key));
  }

  private Stream<RexNode> padded(List<RexNode> fields, boolean isPadded) {
    RelDataTypeFactory types = rexBuilder.getTypeFactory();
    UnaryOperator<RexNode> nullable =
        field ->
            new RexInputRef(
                ((RexInputRef) field).getIndex(),
                types.createTypeWithNullability(field.getType(), true));
    return isPadded ? fields.stream().map(nullable) : fields.stream();
  }

  /** Replaces references to a row, and to correlation variables, by the expressions behind them. */
  List<RexNode> inline(List<RexNode> expressions, List<RexNode> row) {
    RexShuttle shuttle =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef reference) {
            return row.get(reference.getIndex());
          }

          @Override
          public RexNode visitFieldAccess(RexFieldAccess access) {
            return access.getReferenceExpr() instanceof RexCorrelVariable variable
                ? correlated(variable, access)
                : super.visitFieldAccess(access);
          }

          @Override
          public RexNode visitCorrelVariable(RexCorrelVariable variable) {
            throw new Declined("a subquery refers to a whole row of the outer query");
          }
        };
    return expressions.stream()
        .map(expression -> Limits.checkSize(Limits.checkSize(expression).accept(shuttle)))
        .toList();
  }

  private RexNode correlated(RexCorrelVariable variable, RexFieldAccess access) {
    List<RexNode> row = correlations.get(variable.id);
    if (row == null) {
      throw new Declined("it refers to a row of an outer query");
    }
    // A variable of another shape stands for just one table of the outer FROM clause. That of a
    // LATERAL is declared with the whole clause's fields, of which the row holds the first.
    List<RelDataTypeField> declared = variable.getType().getFieldList();
    if (declared.size() < row.size()
        || access.getField().getIndex() >= row.size()
        || !declared.subList(0, row.size()).stream()
            .allMatch(
                field ->
                    SqlTypeUtil.equalSansNullability(
                        rexBuilder.getTypeFactory(),
                        field.getType(),
                        row.get(field.getIndex()).getType()))) {
      throw new Declined(
          "a subquery's reference to the outer query cannot be resolved before decorrelation");
    }
    return row.get(access.getField().getIndex());
  }

  /** A flattened subtree, and the expression of each of its fields. */
  record Flat(JoinTree tree, List<RexNode> fields) {}

  private record Side(Flat flat, List<RexNode> condition) {}
}
