// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Translates the arithmetic between inputs, down to terms and constants. */
record Arithmetics(RexBuilder rexBuilder, ScalarTable scalars) {

  /**
   * Throws {@link NotFactorizable} for any operator whose result is not known to within a bound.
   */
  Arithmetic of(RexNode expression) {
    if (scalars.isLeaf(expression)) {
      return Arithmetic.of(scalars.of(expression));
    }
    NotFactorizable.unless(expression instanceof RexCall);
    RexCall call = (RexCall) expression;
    List<RexNode> operands = call.getOperands();
    RexNode first = operands.get(0);
    SqlKind kind = CalciteVersions.uncheckedKind(call);
    if (kind == SqlKind.PLUS_PREFIX
        || (kind == SqlKind.CAST
            && SqlTypeUtil.equalSansNullability(first.getType(), call.getType())
            && ValueTypes.of(call.getType()).isInteger())) {
      return of(first);
    } else if (operands.stream().anyMatch(operand -> SqlTypeUtil.isDatetime(operand.getType()))) {
      NotFactorizable.unless(kind == SqlKind.PLUS || kind == SqlKind.MINUS);
      return datetime(
          call, kind == SqlKind.PLUS ? Arithmetic.Operator.ADD : Arithmetic.Operator.SUBTRACT);
    }
    Arithmetic.Operator operator =
        switch (kind) {
          case PLUS -> Arithmetic.Operator.ADD;
          case MINUS -> Arithmetic.Operator.SUBTRACT;
          case MINUS_PREFIX -> Arithmetic.Operator.NEGATE;
          case TIMES -> Arithmetic.Operator.MULTIPLY;
          case DIVIDE -> Arithmetic.Operator.DIVIDE;
          case CAST, REINTERPRET -> Arithmetic.Operator.CAST;
          default -> throw new NotFactorizable();
        };
    if (kind == SqlKind.REINTERPRET) {
      NotFactorizable.unless(
          SqlTypeUtil.isInterval(first.getType()) && SqlTypeUtil.isIntType(call.getType()));
      return node(operator, call, of(first));
    }
    NotFactorizable.unless(
        operator != Arithmetic.Operator.CAST
            || (operands.size() == 1 && first.getType().getFamily() == call.getType().getFamily()));
    NotFactorizable.unless(
        operator != Arithmetic.Operator.DIVIDE || scalars.inputsOf(operands.get(1)) == 0);
    // An integer result of other operands is truncated somewhere.
    NotFactorizable.unless(
        operator == Arithmetic.Operator.CAST
            || operands.stream()
                .map(operand -> ValueTypes.of(operand.getType()))
                .allMatch(type -> isNoWiderThan(type, ValueTypes.of(call.getType()))));
    return node(operator, call, operands.stream().map(this::of).toArray(Arithmetic[]::new));
  }

  private static boolean isNoWiderThan(ValueType operand, ValueType result) {
    return result.isFloating()
        || (result.isInteger() ? operand.isInteger() : !operand.isFloating());
  }

  private Arithmetic datetime(RexCall call, Arithmetic.Operator operator) {
    RexNode left = ValueTypes.internal(rexBuilder, call.getOperands().get(0));
    RexNode right = ValueTypes.internal(rexBuilder, call.getOperands().get(1));
    SqlTypeName name = left.getType().getSqlTypeName();
    boolean isDate = name == SqlTypeName.DATE;
    if (right.getType().getFamily() == SqlTypeFamily.INTERVAL_DAY_TIME) {
      NotFactorizable.unless(
          name == call.getType().getSqlTypeName() && (isDate || name == SqlTypeName.TIMESTAMP));
      return node(operator, call, of(left), of(isDate ? wholeDays(right) : right));
    }
    NotFactorizable.unless(
        name == right.getType().getSqlTypeName() && SqlTypeUtil.isInterval(call.getType()));
    if (call.getType().getSqlTypeName().isYearMonth()) {
      NotFactorizable.unless(isDate || name == SqlTypeName.TIMESTAMP);
      return node(
          isDate
              ? Arithmetic.Operator.MONTHS_BETWEEN_DATES
              : Arithmetic.Operator.MONTHS_BETWEEN_TIMESTAMPS,
          call,
          of(left),
          of(right));
    }
    Arithmetic difference =
        Arithmetic.of(
            Arithmetic.Operator.SUBTRACT, ValueTypes.of(left.getType()), of(left), of(right));
    return isDate
        ? node(Arithmetic.Operator.MULTIPLY, call, difference, of(millisPerDay()))
        : node(Arithmetic.Operator.CAST, call, difference);
  }

  private RexNode wholeDays(RexNode duration) {
    return rexBuilder.makeCall(
        SqlStdOperatorTable.DIVIDE_INTEGER,
        rexBuilder.decodeIntervalOrDecimal(duration),
        millisPerDay());
  }

  private RexNode millisPerDay() {
    return rexBuilder.makeBigintLiteral(BigDecimal.valueOf(ScalarTable.MILLIS_PER_DAY));
  }

  private static Arithmetic node(
      Arithmetic.Operator operator, RexCall call, Arithmetic... operands) {
    ValueType type = ValueTypes.of(call.getType());
    NotFactorizable.unless(
        type.isNumber() && Arrays.stream(operands).allMatch(operand -> operand.type().isNumber()));
    return Arithmetic.of(operator, type, operands);
  }
}
