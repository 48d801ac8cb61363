// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import com.google.common.collect.ImmutableList;
import dev.faqai.planner.query.FallibleExpressions;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apache.calcite.util.Util;

/** Translates SQL's three-valued conditions into formulas, and CASE and its kin into cases. */
final class Conditions {
  /** Past this many cases, an expression is evaluated row by row. */
  private static final int MAX_CASES = 32;

  private final RexBuilder rexBuilder;
  private final ScalarTable scalars;
  private final Comparisons comparisons;

  Conditions(RexBuilder rexBuilder, ScalarTable scalars, Arithmetics arithmetics) {
    this.rexBuilder = rexBuilder;
    this.scalars = scalars;
    comparisons = new Comparisons(rexBuilder, scalars, arithmetics, this);
  }

  /** In a join's condition, unlike an aggregate's filter, an equality is a hash key. */
  Conjunct conjunct(RexNode condition, boolean ofJoin) {
    return new Conjunct(
        scalars.of(condition),
        NotFactorizable.orNull(
            () -> {
              Formula key =
                  ofJoin && collapse(condition) instanceof RexCall call
                      ? comparisons.key(call, false)
                      : null;
              return key != null ? key : is(condition, true);
            }));
  }

  private RexNode collapse(RexNode condition) {
    return condition instanceof RexCall call
        ? RelOptUtil.collapseExpandedIsNotDistinctFromExpr(call, rexBuilder)
        : condition;
  }

  /** Returns "the condition IS TRUE", or "IS FALSE". */
  Formula is(RexNode condition, boolean truth) {
    RexNode expression = scalars.isLeaf(condition) ? condition : collapse(condition);
    List<RexNode> operands = expression instanceof RexCall call ? call.getOperands() : List.of();
    return switch (expression.getKind()) {
      case NOT -> is(operands.get(0), !truth);
      case IS_TRUE -> whether(is(operands.get(0), true), truth);
      case IS_NOT_TRUE -> whether(is(operands.get(0), true), !truth);
      case IS_FALSE -> whether(is(operands.get(0), false), truth);
      case IS_NOT_FALSE -> whether(is(operands.get(0), false), !truth);
      case IS_NULL -> whether(isNull(operands.get(0)), truth);
      case IS_NOT_NULL -> whether(isNull(operands.get(0)), !truth);
      default ->
          scalars.isLeaf(expression)
              ? ofLeaf(expression, truth)
              : acrossInputs(expression, operands, truth);
    };
  }

  static Formula whether(Formula formula, boolean holds) {
    return holds ? formula : Formula.not(formula);
  }

  private Formula ofLeaf(RexNode condition, boolean truth) {
    NotFactorizable.unless(condition.getType().getSqlTypeName() == SqlTypeName.BOOLEAN);
    Formula isTrue =
        condition instanceof RexLiteral
            ? whether(Formula.TRUE, condition.isAlwaysTrue())
            : new Formula.IsTrue(scalars.of(condition));
    return truth ? isTrue : Formula.and(Formula.not(isNull(condition)), Formula.not(isTrue));
  }

  private Formula acrossInputs(RexNode condition, List<RexNode> operands, boolean truth) {
    return switch (condition.getKind()) {
      case AND, OR -> {
        List<Formula> parts =
            byInput((RexCall) condition).stream().map(operand -> is(operand, truth)).toList();
        yield condition.isA(SqlKind.AND) == truth ? Formula.and(parts) : Formula.or(parts);
      }
      case SEARCH -> is(RexUtil.expandSearch(rexBuilder, null, condition), truth);
      case CAST -> {
        NotFactorizable.unless(operands.get(0).getType().getSqlTypeName() == SqlTypeName.BOOLEAN);
        yield is(operands.get(0), truth);
      }
      case CASE, COALESCE -> byCases(alternatives((RexCall) condition), value -> is(value, truth));
      case EQUALS,
          NOT_EQUALS,
          LESS_THAN,
          LESS_THAN_OR_EQUAL,
          GREATER_THAN,
          GREATER_THAN_OR_EQUAL,
          IS_DISTINCT_FROM,
          IS_NOT_DISTINCT_FROM ->
          comparisons.is((RexCall) condition, truth);
      default -> throw new NotFactorizable();
    };
  }

  /**
   * Gathers the operands of an AND or OR that read the same single input, so that they are one
   * atom.
   */
  private List<RexNode> byInput(RexCall call) {
    Map<Object, List<RexNode>> groups = new LinkedHashMap<>();
    for (RexNode operand : call.getOperands()) {
      groups
          .computeIfAbsent(
              scalars.isLeaf(operand) ? scalars.inputsOf(operand) : operand,
              unused -> new ArrayList<>())
          .add(operand);
    }
    return groups.values().stream()
        .map(
            group ->
                group.size() == 1 || !scalars.isLeaf(group.get(0))
                    ? group.get(0)
                    : rexBuilder.makeCall(call.getOperator(), group))
        .toList();
  }

  Formula isNull(RexNode expression) {
    if (expression instanceof RexLiteral literal) {
      return whether(Formula.TRUE, literal.isNull());
    } else if (expression.isA(SqlKind.ROW)) {
      // Whatever its type says, Calcite evaluates a row of nothing but NULLs to NULL.
      return Formula.and(((RexCall) expression).getOperands().stream().map(this::isNull).toList());
    } else if (!expression.getType().isNullable()) {
      return Formula.FALSE;
    } else if (scalars.isLeaf(expression)) {
      return new Formula.IsNull(scalars.of(expression));
    }
    NotFactorizable.unless(expression instanceof RexCall);
    RexCall call = (RexCall) expression;
    if (call.isA(SqlKind.CASE) || call.isA(SqlKind.COALESCE)) {
      return byCases(alternatives(call), this::isNull);
    } else if (call.isA(SqlKind.CAST)
        || call.isA(SqlKind.BINARY_ARITHMETIC)
        || call.isA(SqlKind.BINARY_COMPARISON)
        || call.isA(SqlKind.MINUS_PREFIX)
        || isAbs(call)) {
      // Some dialects' division gives NULL for a divisor of zero.
      NotFactorizable.unless(!call.isA(SqlKind.DIVIDE) || !FallibleExpressions.arePossible(call));
      return Formula.or(call.getOperands().stream().map(this::isNull).toList());
    }
    NotFactorizable.unless(call.getType().getSqlTypeName() == SqlTypeName.BOOLEAN);
    return Formula.and(Formula.not(is(call, true)), Formula.not(is(call, false)));
  }

  static boolean isAbs(RexNode expression) {
    return expression instanceof RexCall call
        && call.getOperator().getName().equals("ABS")
        && !(call.getOperator() instanceof SqlUserDefinedFunction)
        && SqlTypeUtil.isNumeric(call.getType());
  }

  RexNode negate(RexNode number) {
    return rexBuilder.makeCall(number.getType(), SqlStdOperatorTable.UNARY_MINUS, List.of(number));
  }

  private static Formula byCases(List<Case<RexNode>> cases, Function<RexNode, Formula> test) {
    return Formula.or(
        cases.stream().map(one -> Formula.and(one.guard, test.apply(one.value))).toList());
  }

  /** Splits expressions into disjoint cases, in each of which none chooses between inputs. */
  List<Case<List<RexNode>>> cases(List<RexNode> expressions) {
    List<Case<List<RexNode>>> combined = List.of(new Case<>(Formula.TRUE, List.of()));
    for (RexNode expression : expressions) {
      List<Case<RexNode>> next = cases(expression);
      List<Case<List<RexNode>>> longer = new ArrayList<>();
      for (Case<List<RexNode>> before : combined) {
        for (Case<RexNode> one : next) {
          longer.add(
              new Case<>(
                  Formula.and(before.guard, one.guard),
                  ImmutableList.<RexNode>builder().addAll(before.value).add(one.value).build()));
        }
      }
      combined = longer.stream().filter(one -> !one.guard.equals(Formula.FALSE)).toList();
      NotFactorizable.unless(combined.size() <= MAX_CASES);
    }
    return combined;
  }

  private List<Case<RexNode>> cases(RexNode expression) {
    if (scalars.isLeaf(expression) || !(expression instanceof RexCall call)) {
      return List.of(new Case<>(Formula.TRUE, expression));
    } else if (call.isA(SqlKind.CASE)
        || call.isA(SqlKind.COALESCE)
        || call.getType().getSqlTypeName() == SqlTypeName.BOOLEAN) {
      return alternatives(call).stream()
          .flatMap(
              outer ->
                  cases(outer.value).stream()
                      .map(inner -> new Case<>(Formula.and(outer.guard, inner.guard), inner.value)))
          .toList();
    }
    List<Case<RexNode>> cases = new ArrayList<>();
    for (Case<List<RexNode>> one : cases(call.getOperands())) {
      RexNode value = call.clone(call.getType(), one.value);
      if (isAbs(call) && !scalars.isLeaf(value)) {
        RexNode number = one.value.get(0);
        Formula negative =
            is(
                rexBuilder.makeCall(
                    SqlStdOperatorTable.LESS_THAN,
                    number,
                    rexBuilder.makeZeroLiteral(number.getType())),
                true);
        cases.add(new Case<>(Formula.and(one.guard, negative), negate(number)));
        cases.add(new Case<>(Formula.and(one.guard, Formula.not(negative)), number));
      } else {
        cases.add(new Case<>(one.guard, value));
      }
    }
    return cases;
  }

  /** Returns the values between which a CASE, a COALESCE or a condition chooses. */
  private List<Case<RexNode>> alternatives(RexCall call) {
    List<RexNode> operands = call.getOperands();
    List<Case<RexNode>> candidates = new ArrayList<>();
    RexNode otherwise = Util.last(operands);
    if (call.isA(SqlKind.CASE)) {
      for (int i = 0; i + 1 < operands.size(); i += 2) {
        candidates.add(new Case<>(is(operands.get(i), true), operands.get(i + 1)));
      }
    } else if (call.isA(SqlKind.COALESCE)) {
      Util.skipLast(operands)
          .forEach(operand -> candidates.add(new Case<>(Formula.not(isNull(operand)), operand)));
    } else {
      candidates.add(new Case<>(isNull(call), rexBuilder.makeNullLiteral(call.getType())));
      candidates.add(new Case<>(is(call, true), rexBuilder.makeLiteral(true)));
      otherwise = rexBuilder.makeLiteral(false);
    }
    candidates.add(new Case<>(Formula.TRUE, otherwise));
    NotFactorizable.unless(candidates.size() <= MAX_CASES);
    List<Case<RexNode>> cases = new ArrayList<>();
    Formula noneBefore = Formula.TRUE;
    for (Case<RexNode> candidate : candidates) {
      cases.add(
          new Case<>(
              Formula.and(noneBefore, candidate.guard),
              converted(candidate.value, call.getType())));
      noneBefore = Formula.and(noneBefore, Formula.not(candidate.guard));
    }
    cases.removeIf(one -> one.guard.equals(Formula.FALSE));
    return cases;
  }

  /** Spells out the conversion that a CASE applies to a value of another numeric type. */
  private RexNode converted(RexNode value, RelDataType type) {
    if (RexLiteral.isNullLiteral(value)) {
      return rexBuilder.makeNullLiteral(type);
    } else if (ValueTypes.of(value.getType()).kind() == ValueTypes.of(type).kind()) {
      return value;
    } else if (ValueTypes.isJavaDate(value.getType())
        && value.getType().getSqlTypeName() == type.getSqlTypeName()) {
      return ValueTypes.internal(rexBuilder, value);
    }
    NotFactorizable.unless(SqlTypeUtil.isNumeric(type) && SqlTypeUtil.isNumeric(value.getType()));
    return RexNodes.cast(rexBuilder, type, value);
  }

  /** Where the guard holds, an expression has this value. */
  record Case<T>(Formula guard, T value) {}
}
