// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** A multiple of an expression, as one term of a sum. */
record Addend(double coefficient, RexNode expression) {
  /** Splits a feature into addends, until each is local or cannot be split. */
  static List<Addend> ofFeature(RexNode expression, Predicate<RexNode> local) {
    return split(1, expression, local).toList();
  }

  private static Stream<Addend> split(double factor, RexNode node, Predicate<RexNode> local) {
    if (local.test(node) || !(node instanceof RexCall call) || !isNumeric(call)) {
      return Stream.of(new Addend(factor, node));
    }
    RexNode first = call.operands.get(0);
    RexNode last = call.operands.get(call.operands.size() - 1);
    if (sign(call) != 0) {
      return Stream.concat(split(factor, first, local), split(factor * sign(call), last, local));
    } else if (call.isA(SqlKind.MINUS_PREFIX)) {
      return split(-factor, first, local);
    } else if (isWidening(call)) {
      return split(factor, first, local);
    } else if (call.isA(SqlKind.TIMES) && constant(first) != 0) {
      return split(factor * constant(first), last, local);
    } else if (call.isA(SqlKind.TIMES) && constant(last) != 0) {
      return split(factor * constant(last), first, local);
    } else if (call.isA(SqlKind.DIVIDE)
        && constant(last) != 0
        && !SqlTypeUtil.isIntType(call.getType())) {
      return split(factor / constant(last), first, local);
    }
    return Stream.of(new Addend(factor, node));
  }

  /**
   * Splits one side of a comparison, without changing how it rounds: an exact sum in any way, and a
   * floating one only into what is added from left to right. The coefficients are 1 or -1.
   */
  static Stream<Addend> ofSide(int sign, RexNode node, boolean exact, Predicate<RexNode> local) {
    RelDataType type = node.getType();
    boolean sameArithmetic =
        exact
            ? SqlTypeUtil.isExactNumeric(type)
            : SqlTypeUtil.isApproximateNumeric(type) && type.getSqlTypeName() != SqlTypeName.REAL;
    if (local.test(node)
        || !sameArithmetic
        || !(node instanceof RexCall call)
        || !isNumeric(call)) {
      return Stream.of(new Addend(sign, node));
    } else if (sign(call) != 0) {
      return Stream.concat(
          ofSide(sign, call.operands.get(0), exact, local),
          ofSide(sign * sign(call), call.operands.get(1), exact, exact ? local : any -> true));
    }
    return isWidening(call)
        ? ofSide(sign, call.operands.get(0), exact, local)
        : Stream.of(new Addend(sign, node));
  }

  /** Whether an expression is a numeric cast that keeps its operand's value, rounding aside. */
  static boolean isWidening(RexNode node) {
    if (!(node instanceof RexCall call) || !call.isA(SqlKind.CAST) || !isNumeric(call)) {
      return false;
    }
    RelDataType from = call.operands.get(0).getType();
    RelDataType to = call.getType();
    return SqlTypeUtil.isApproximateNumeric(to)
        ? to.getSqlTypeName() != SqlTypeName.REAL
        : SqlTypeUtil.isExactNumeric(from) && to.getScale() >= from.getScale();
  }

  private static boolean isNumeric(RexCall call) {
    return !call.operands.isEmpty()
        && Stream.concat(Stream.of(call), call.operands.stream())
            .allMatch(node -> SqlTypeUtil.isNumeric(node.getType()));
  }

  /** The sign of an addition's or subtraction's second operand, and zero for other calls. */
  private static int sign(RexCall call) {
    return call.isA(SqlKind.PLUS) ? 1 : call.isA(SqlKind.MINUS) ? -1 : 0;
  }

  /** The value of a literal, and zero for other expressions. */
  private static double constant(RexNode node) {
    return node instanceof RexLiteral literal && literal.getValue() instanceof Number number
        ? number.doubleValue()
        : 0;
  }
}
