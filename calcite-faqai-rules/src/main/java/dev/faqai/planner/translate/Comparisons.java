// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import dev.faqai.runtime.engine.plan.Formula;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Translates a comparison between inputs into equalities and "less than". */
record Comparisons(
    RexBuilder rexBuilder, ScalarTable scalars, Arithmetics arithmetics, Conditions conditions) {

  /** Returns "the comparison IS TRUE", or "IS FALSE". */
  Formula is(RexCall call, boolean truth) {
    SqlKind kind = call.getKind();
    RexNode left = call.getOperands().get(0);
    RexNode right = call.getOperands().get(1);
    if (left.getType().isStruct()) {
      return Formula.and(
          Formula.not(eitherNull(left, right)), Conditions.whether(rows(kind, left, right), truth));
    } else if (kind == SqlKind.IS_NOT_DISTINCT_FROM || kind == SqlKind.IS_DISTINCT_FROM) {
      return Conditions.whether(
          notDistinct(left, right), truth == (kind == SqlKind.IS_NOT_DISTINCT_FROM));
    }
    SqlKind wanted = truth ? kind : kind.negateNullSafe();
    // With a NaN, a comparison is FALSE and so is its opposite, except that NaN <> anything.
    if (isFloating(left, right)
        && (wanted == SqlKind.NOT_EQUALS || (!truth && wanted != SqlKind.EQUALS))) {
      return Formula.and(
          Formula.not(eitherNull(left, right)),
          Formula.not(holds(wanted.negateNullSafe(), left, right)));
    }
    return holds(wanted, left, right);
  }

  /** Returns an equality of two terms as a key, or null if the call is something else. */
  Formula.@Nullable Equal key(RexCall call, boolean negatable) {
    if (!call.isA(SqlKind.EQUALS) && !call.isA(SqlKind.IS_NOT_DISTINCT_FROM)) {
      return null;
    }
    return key(
        call.getOperands().get(0),
        call.getOperands().get(1),
        call.isA(SqlKind.IS_NOT_DISTINCT_FROM),
        negatable);
  }

  private Formula.@Nullable Equal key(
      RexNode left, RexNode right, boolean nullsMatch, boolean negatable) {
    if (!areTermsOfTwoInputs(left, right)
        || !(negatable
            ? ValueTypes.areAlike(left.getType(), right.getType()) && !isFloating(left, right)
            : ValueTypes.areHashedAlike(left.getType(), right.getType()))) {
      return null;
    }
    Formula negation = null;
    if (negatable) {
      Formula nulls =
          nullsMatch
              ? Formula.or(onlyFirstNull(left, right), onlyFirstNull(right, left))
              : eitherNull(left, right);
      negation = Formula.or(nulls, less(left, right, true), less(right, left, true));
    }
    // Only a hash join compares Java dates as they are.
    boolean asHeld =
        !negatable
            && ValueTypes.isJavaDate(left.getType())
            && ValueTypes.isJavaDate(right.getType());
    return new Formula.Equal(
        scalars.of(asHeld ? left : ValueTypes.internal(rexBuilder, left)),
        scalars.of(asHeld ? right : ValueTypes.internal(rexBuilder, right)),
        nullsMatch,
        negation);
  }

  private boolean areTermsOfTwoInputs(RexNode left, RexNode right) {
    return Long.bitCount(scalars.inputsOf(left)) == 1
        && Long.bitCount(scalars.inputsOf(right)) == 1
        && scalars.inputsOf(left) != scalars.inputsOf(right);
  }

  private Formula notDistinct(RexNode left, RexNode right) {
    Formula key = key(left, right, true, true);
    return key != null
        ? key
        : Formula.or(
            Formula.and(conditions.isNull(left), conditions.isNull(right)),
            holds(SqlKind.EQUALS, left, right));
  }

  private Formula holds(SqlKind kind, RexNode left, RexNode right) {
    return switch (kind) {
      case LESS_THAN -> below(left, right, true);
      case LESS_THAN_OR_EQUAL -> below(left, right, false);
      case GREATER_THAN -> below(right, left, true);
      case GREATER_THAN_OR_EQUAL -> below(right, left, false);
      case NOT_EQUALS -> Formula.or(below(left, right, true), below(right, left, true));
      default ->
          Formula.or(
              conditions.cases(List.of(left, right)).stream()
                  .map(
                      one ->
                          Formula.and(one.guard(), equal(one.value().get(0), one.value().get(1))))
                  .toList());
    };
  }

  private Formula equal(RexNode left, RexNode right) {
    Formula key = key(left, right, false, true);
    return key != null ? key : Formula.and(less(left, right, false), less(right, left, false));
  }

  private Formula below(RexNode left, RexNode right, boolean strict) {
    if (Conditions.isAbs(left) && !scalars.isLeaf(left)) {
      RexNode number = ((RexCall) left).getOperands().get(0);
      return Formula.and(
          below(number, right, strict), below(conditions.negate(number), right, strict));
    } else if (Conditions.isAbs(right) && !scalars.isLeaf(right)) {
      RexNode number = ((RexCall) right).getOperands().get(0);
      return Formula.or(
          below(left, number, strict), below(left, conditions.negate(number), strict));
    }
    return Formula.or(
        conditions.cases(List.of(left, right)).stream()
            .map(
                one ->
                    Formula.and(one.guard(), less(one.value().get(0), one.value().get(1), strict)))
            .toList());
  }

  /** Neither side chooses between inputs. */
  private Formula less(RexNode left, RexNode right, boolean strict) {
    if (RexLiteral.isNullLiteral(left) || RexLiteral.isNullLiteral(right)) {
      return Formula.FALSE;
    }
    RexNode asWritten =
        rexBuilder.makeCall(
            strict ? SqlStdOperatorTable.LESS_THAN : SqlStdOperatorTable.LESS_THAN_OR_EQUAL,
            left,
            right);
    if (scalars.isLeaf(asWritten)) {
      return strict || !SqlTypeUtil.isApproximateNumeric(left.getType())
          ? conditions.is(asWritten, true)
          : Formula.and(conditions.is(asWritten, true), isNumber(left));
    }
    RexNode lower = harmonized(left, right);
    RexNode upper = harmonized(right, left);
    NotFactorizable.unless(ValueTypes.areAlike(lower.getType(), upper.getType()));
    Formula.Less less =
        new Formula.Less(
            arithmetics.of(lower), arithmetics.of(upper), strict, scalars.of(asWritten));
    NotFactorizable.unless(less.left().degree() <= 1 && less.right().degree() <= 1);
    return less;
  }

  /** Calcite simplifies {@code x <= x} to "x is not NULL", which a NaN would pass. */
  private Formula isNumber(RexNode value) {
    return conditions.is(
        rexBuilder.makeCall(
            SqlStdOperatorTable.GREATER_THAN_OR_EQUAL,
            rexBuilder.makeCall(SqlStdOperatorTable.ABS, value),
            rexBuilder.makeZeroLiteral(value.getType())),
        true);
  }

  /** Converts a Java date, or an exact number that meets a floating one, as generated code does. */
  private RexNode harmonized(RexNode side, RexNode other) {
    if (!SqlTypeUtil.isExactNumeric(side.getType())
        || !SqlTypeUtil.isApproximateNumeric(other.getType())) {
      return ValueTypes.internal(rexBuilder, side);
    }
    RelDataType common =
        rexBuilder.getTypeFactory().leastRestrictive(List.of(side.getType(), other.getType()));
    return common == null ? side : rexBuilder.makeAbstractCast(common, side, false);
  }

  /** Calcite compares rows as lists, in which NULL is the greatest value and equals itself. */
  private Formula rows(SqlKind kind, RexNode left, RexNode right) {
    NotFactorizable.unless(left.isA(SqlKind.ROW) && right.isA(SqlKind.ROW));
    List<RexNode> lefts = ((RexCall) left).getOperands();
    List<RexNode> rights = ((RexCall) right).getOperands();
    if (kind == SqlKind.GREATER_THAN || kind == SqlKind.GREATER_THAN_OR_EQUAL) {
      return rows(kind.reverse(), right, left);
    }
    NotFactorizable.unless(kind == SqlKind.LESS_THAN || kind == SqlKind.LESS_THAN_OR_EQUAL);
    Formula rest = Conditions.whether(Formula.TRUE, kind == SqlKind.LESS_THAN_OR_EQUAL);
    for (int i = lefts.size() - 1; i >= 0; i--) {
      RexNode first = lefts.get(i);
      RexNode second = rights.get(i);
      NotFactorizable.unless(
          !isFloating(first, second) && ValueTypes.areAlike(first.getType(), second.getType()));
      rest =
          Formula.or(
              onlyFirstNull(second, first),
              below(first, second, true),
              Formula.and(notDistinct(first, second), rest));
    }
    return rest;
  }

  private Formula eitherNull(RexNode left, RexNode right) {
    return Formula.or(conditions.isNull(left), conditions.isNull(right));
  }

  private Formula onlyFirstNull(RexNode absent, RexNode present) {
    return Formula.and(conditions.isNull(absent), Formula.not(conditions.isNull(present)));
  }

  private static boolean isFloating(RexNode left, RexNode right) {
    return SqlTypeUtil.isApproximateNumeric(left.getType())
        || SqlTypeUtil.isApproximateNumeric(right.getType());
  }
}
