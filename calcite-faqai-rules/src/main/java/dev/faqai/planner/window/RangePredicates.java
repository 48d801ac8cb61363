// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Declined;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;

/** Reads inequalities between two sides as bounds that one side sets on a value of the other. */
final class RangePredicates {
  private final ExpressionBuilder rex;
  private final JoinSides sides;
  private final boolean pointIsProbe;

  RangePredicates(ExpressionBuilder rex, JoinSides sides, boolean pointIsProbe) {
    this.rex = rex;
    this.sides = sides;
    this.pointIsProbe = pointIsProbe;
  }

  /** Returns bounds that all have one point, or throws {@link Declined}. */
  List<Bound> of(List<RexNode> conjuncts) {
    List<Bound> bounds =
        conjuncts.stream().flatMap(conjunct -> read(conjunct, rex.truth(false))).toList();
    if (!shareTheirPoint(bounds)) {
      bounds = bounds.stream().map(this::withoutOffset).toList();
    }
    if (!shareTheirPoint(bounds)) {
      throw new Declined("its inequalities have more than one dimension");
    }
    return bounds;
  }

  private static boolean shareTheirPoint(List<Bound> bounds) {
    return bounds.stream().map(Bound::point).distinct().count() == 1;
  }

  private Stream<Bound> read(RexNode condition, RexNode waived) {
    List<RexNode> operands = condition instanceof RexCall call ? call.getOperands() : List.of();
    return switch (sides.spans(condition) ? condition.getKind() : SqlKind.OTHER) {
      case AND -> operands.stream().flatMap(operand -> read(operand, waived));
      case SEARCH -> read(RexUtil.expandSearch(rex.rexBuilder(), null, condition), waived);
      case OR -> alternatives(operands, waived);
      case LESS_THAN -> less(operands.get(0), operands.get(1), true, waived);
      case LESS_THAN_OR_EQUAL -> less(operands.get(0), operands.get(1), false, waived);
      case GREATER_THAN -> less(operands.get(1), operands.get(0), true, waived);
      case GREATER_THAN_OR_EQUAL -> less(operands.get(1), operands.get(0), false, waived);
      default -> throw notABound();
    };
  }

  /** As in {@code closed IS NULL OR t < closed}. */
  private Stream<Bound> alternatives(List<RexNode> disjuncts, RexNode waived) {
    List<RexNode> comparisons = new ArrayList<>();
    RexNode anyWaiver = waived;
    for (RexNode disjunct : disjuncts) {
      if (sides.isOn(!pointIsProbe, disjunct)) {
        anyWaiver = rex.or(anyWaiver, ExpressionBuilder.total(disjunct));
      } else {
        comparisons.add(disjunct);
      }
    }
    if (comparisons.size() != 1) {
      throw notABound();
    }
    return read(comparisons.get(0), anyWaiver);
  }

  private Stream<Bound> less(RexNode left, RexNode right, boolean strict, RexNode waived) {
    if (!sides.spans(left) && !sides.spans(right)) {
      boolean isUpper = sides.isOn(pointIsProbe, left);
      return Stream.of(
          new Bound(
              bare(ExpressionBuilder.total(isUpper ? left : right)),
              ExpressionBuilder.total(isUpper ? right : left),
              isUpper,
              strict,
              waived));
    } else if (!SqlTypeUtil.isExactNumeric(left.getType())
        || !SqlTypeUtil.isExactNumeric(right.getType())) {
      throw new Declined("moving a term across an inequality could change its rounding");
    }
    Polynomial limit = Polynomial.of(right, sides).negate();
    if (sides.spans(left) && bare(left) instanceof RexCall call && isAbs(call)) {
      Polynomial number = Polynomial.of(call.getOperands().get(0), sides);
      return Stream.of(
          negative(number.plus(limit), strict, waived),
          negative(number.negate().plus(limit), strict, waived));
    }
    return Stream.of(negative(Polynomial.of(left, sides).plus(limit), strict, waived));
  }

  private static boolean isAbs(RexCall call) {
    return call.getOperator().getName().equals("ABS")
        && !(call.getOperator() instanceof SqlUserDefinedFunction);
  }

  /** Solves {@code difference < 0} for the terms of the point's side. */
  private Bound negative(Polynomial difference, boolean strict, RexNode waived) {
    Predicate<Polynomial.Term> ofLimit =
        term -> term.factors().stream().allMatch(factor -> sides.isOn(!pointIsProbe, factor));
    Polynomial point = difference.select(ofLimit.negate());
    Polynomial rest = difference.select(ofLimit);
    if (!point.factors().stream().allMatch(factor -> sides.isOn(pointIsProbe, factor))) {
      throw new Declined("an inequality multiplies one side by the other");
    }
    boolean isUpper = !point.terms().get(0).negative();
    boolean isPlain = point.terms().size() == 1 && point.terms().get(0).factors().size() == 1;
    return new Bound(
        isPlain ? bare(point.factors().get(0)) : exactly(isUpper ? point : point.negate()),
        exactly(isUpper ? rest.negate() : rest),
        isUpper,
        strict,
        waived);
  }

  private RexNode exactly(Polynomial polynomial) {
    return polynomial.sum(
        rex, term -> Polynomial.product(rex, term.factors().stream().map(rex::widened)));
  }

  /** Turns {@code x + 5 < y} into {@code x < y - 5}, so that it can share its point with others. */
  private Bound withoutOffset(Bound bound) {
    if (!(bound.point instanceof RexCall call
        && (call.isA(SqlKind.PLUS) || call.isA(SqlKind.MINUS))
        && call.getOperands().get(1) instanceof RexLiteral offset)) {
      return bound;
    }
    boolean adds = call.isA(SqlKind.MINUS);
    RelDataType type = bound.limit.getType();
    RexNode limit;
    if (SqlTypeUtil.isExactNumeric(call.getType()) && SqlTypeUtil.isExactNumeric(type)) {
      limit =
          rex.call(
              adds ? SqlStdOperatorTable.PLUS : SqlStdOperatorTable.MINUS,
              rex.widened(bound.limit),
              offset);
    } else if (call.getType().getSqlTypeName() == SqlTypeName.TIMESTAMP
        && type.getSqlTypeName() == SqlTypeName.TIMESTAMP
        && offset.getType().getFamily() == SqlTypeFamily.INTERVAL_DAY_TIME) {
      limit =
          rex.rexBuilder()
              .makeCall(
                  type,
                  adds ? SqlStdOperatorTable.DATETIME_PLUS : SqlStdOperatorTable.MINUS_DATE,
                  List.of(bound.limit, offset));
    } else {
      return bound;
    }
    return new Bound(
        bare(call.getOperands().get(0)), limit, bound.isUpper, bound.strict, bound.waived);
  }

  /** Drops a cast that only widens an exact number. */
  private static RexNode bare(RexNode value) {
    return SqlTypeUtil.isExactNumeric(value.getType()) && CalciteVersions.isLosslessCast(value)
        ? bare(((RexCall) value).getOperands().get(0))
        : value;
  }

  private static Declined notABound() {
    return new Declined("a condition between the sides is neither a key nor a bound on one value");
  }

  /**
   * The point is below the limit, or above it.
   *
   * @param waived a condition on the limit's side under which every point passes, even NULL
   */
  record Bound(RexNode point, RexNode limit, boolean isUpper, boolean strict, RexNode waived) {}
}
