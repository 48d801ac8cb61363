// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.apiguardian.api.API;

/**
 * Which expressions can throw, and so must not be evaluated on rows that the query never reaches.
 */
@API(status = API.Status.INTERNAL)
public final class FallibleExpressions {
  private static final Set<SqlKind> TOTAL = EnumSet.of(SqlKind.ROW, SqlKind.REINTERPRET);
  private static final Set<SqlTypeName> WRAPPING_TYPES =
      EnumSet.of(
          SqlTypeName.INTEGER,
          SqlTypeName.BIGINT,
          SqlTypeName.DECIMAL,
          SqlTypeName.REAL,
          SqlTypeName.FLOAT,
          SqlTypeName.DOUBLE,
          SqlTypeName.DATE,
          SqlTypeName.TIMESTAMP);
  private static final Set<String> TOTAL_FUNCTIONS =
      Set.of("UPPER", "LOWER", "CHAR_LENGTH", "||", "EXTRACT");

  private FallibleExpressions() {}

  /** True unless the expression is known to have a value on every row. */
  public static boolean arePossible(RexNode expression) {
    if (expression instanceof RexCall call) {
      return !isTotal(call)
          || call.getOperands().stream().anyMatch(FallibleExpressions::arePossible);
    }
    return !(expression instanceof RexInputRef
        || expression instanceof RexLiteral
        || expression instanceof RexDynamicParam);
  }

  /** Calcite caps the precision of a computed decimal, but not its value until it is cast. */
  private static boolean mayOutgrowItsType(RexNode number) {
    return number instanceof RexCall
        && SqlTypeUtil.isDecimal(number.getType())
        && number.getType().getPrecision()
            >= RelDataTypeSystem.DEFAULT.getMaxPrecision(SqlTypeName.DECIMAL);
  }

  private static boolean isTotal(RexCall call) {
    List<RexNode> operands = call.getOperands();
    RelDataType type = call.getType();
    if (operands.stream()
        .anyMatch(operand -> operand.getType().getSqlTypeName() == SqlTypeName.ANY)) {
      return false;
    }
    return switch (call.getKind()) {
      case CAST -> {
        RelDataType from = operands.get(0).getType();
        yield ((CalciteVersions.isLosslessCast(call)
                    || SqlTypeUtil.equalSansNullability(from, type))
                && !(SqlTypeUtil.isDecimal(type) && mayOutgrowItsType(operands.get(0))))
            || (SqlTypeUtil.isDatetime(from) && from.getSqlTypeName() == type.getSqlTypeName())
            || (SqlTypeUtil.isNumeric(from) && type.getSqlTypeName() == SqlTypeName.DOUBLE)
            || (SqlTypeUtil.isCharacter(from) && SqlTypeUtil.isCharacter(type))
            || (from.getSqlTypeName() == SqlTypeName.DATE
                && type.getSqlTypeName() == SqlTypeName.TIMESTAMP);
      }
      case DIVIDE, MOD ->
          operands.get(1) instanceof RexLiteral divisor
              && divisor.getValue() instanceof Number number
              && number.doubleValue() > 0;
      case LIKE -> operands.size() == 2 && operands.get(1) instanceof RexLiteral;
      default ->
          call.isA(TOTAL)
              || call.isA(OperatorKinds.LOGIC)
              || call.isA(SqlKind.BINARY_COMPARISON)
              || (call.isA(OperatorKinds.RING) && WRAPPING_TYPES.contains(type.getSqlTypeName()))
              || (TOTAL_FUNCTIONS.contains(call.getOperator().getName())
                  && !(call.getOperator() instanceof SqlUserDefinedFunction));
    };
  }
}
