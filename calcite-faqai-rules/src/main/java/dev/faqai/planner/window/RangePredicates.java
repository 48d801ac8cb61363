// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Declined;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Reads inequalities between two sides as bounds that one side sets on a value of the other. */
record RangePredicates(ExpressionBuilder rex, JoinSides sides, boolean pointIsProbe) {

  /** Returns bounds that all have one point, or throws {@link Declined}. */
  List<Bound> of(List<Conjunct> conjuncts) {
    List<Bound> bounds =
        conjuncts.stream().flatMap(conjunct -> read(conjunct.formula(), rex.truth(false))).toList();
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

  private Stream<Bound> read(@Nullable Formula formula, RexNode waived) {
    if (formula instanceof Formula.Less less) {
      return Stream.of(less.isDirect() ? direct(less, waived) : solve(less, waived));
    } else if (formula instanceof Formula.And and) {
      return and.operands().stream().flatMap(operand -> read(operand, waived));
    } else if (formula instanceof Formula.Or or) {
      // As in "closed IS NULL OR t < closed".
      Map<Boolean, List<Formula>> waives =
          or.operands().stream()
              .collect(
                  Collectors.partitioningBy(
                      one -> one.atoms().flatMap(Formula.Atom::leaves).allMatch(this::isOfLimit)));
      if (waives.getOrDefault(false, List.of()).size() == 1) {
        return read(
            waives.getOrDefault(false, List.of()).get(0),
            rex.or(waived, condition(Formula.or(waives.getOrDefault(true, List.of())))));
      }
    }
    throw new Declined("a condition between the sides is neither a key nor a bound on one value");
  }

  private boolean isOfLimit(Scalar leaf) {
    return sides.isOn(!pointIsProbe, sides.expression(leaf));
  }

  /** Returns a condition that is TRUE just where a formula on one side holds. */
  private RexNode condition(Formula formula) {
    if (formula instanceof Formula.Selection atom) {
      RexNode value = sides.expression(atom.scalar());
      return atom instanceof Formula.IsNull ? rex.call(SqlStdOperatorTable.IS_NULL, value) : value;
    } else if (formula instanceof Formula.Not not) {
      return not.operand() instanceof Formula.IsNull atom
          ? rex.isNotNull(sides.expression(atom.scalar()))
          : rex.choose(condition(not.operand()), rex.truth(false), rex.truth(true));
    }
    return formula instanceof Formula.And and
        ? rex.and(and.operands().stream().map(this::condition).toList())
        : rex.or(
            ((Formula.Or) formula)
                .operands().stream().map(this::condition).toArray(RexNode[]::new));
  }

  private Bound direct(Formula.Less less, RexNode waived) {
    List<RexNode> terms = less.leaves().map(sides::expression).toList();
    boolean isUpper = sides.isOn(pointIsProbe, terms.get(0));
    return new Bound(
        bare(terms.get(isUpper ? 0 : 1)),
        terms.get(isUpper ? 1 : 0),
        isUpper,
        less.strict(),
        waived);
  }

  /** Solves a comparison, which is linear, for the terms of the point's side. */
  private Bound solve(Formula.Less less, RexNode waived) {
    Polynomial difference = sides.difference(less);
    Predicate<List<Scalar>> ofLimit = product -> product.stream().allMatch(this::isOfLimit);
    Polynomial point = difference.select(ofLimit.negate());
    Polynomial rest = difference.select(ofLimit);
    List<Scalar> first = point.products().get(0);
    boolean isUpper = point.coefficient(first).signum() > 0;
    Polynomial ascending = isUpper ? point : point.negate();
    return new Bound(
        ascending.equals(Polynomial.of(first.get(0)))
            ? bare(sides.expression(first.get(0)))
            : exactly(ascending),
        exactly(isUpper ? rest.negate() : rest),
        isUpper,
        less.strict(),
        waived);
  }

  private RexNode exactly(Polynomial polynomial) {
    return sides.sum(polynomial, factors -> rex.product(factors.stream().map(rex::widened)));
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

  /**
   * The point is below the limit, or above it.
   *
   * @param waived a condition on the limit's side under which every point passes, even NULL
   */
  record Bound(RexNode point, RexNode limit, boolean isUpper, boolean strict, RexNode waived) {}
}
