// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;

/** Which expressions are not known to take a moment on each row. */
final class CostlyExpressions {
  private static final Set<String> CHEAP_ON_STRINGS =
      Set.of("CAST", "COALESCE", "CHAR_LENGTH", "LOWER", "UPPER", "SUBSTRING", "TRIM");

  private CostlyExpressions() {}

  static boolean isUnbounded(RexNode expression) {
    return expression instanceof RexCall call
        && (!isCheap(call) || call.getOperands().stream().anyMatch(CostlyExpressions::isUnbounded));
  }

  private static boolean isCheap(RexCall call) {
    SqlOperator operator = call.getOperator();
    if (operator instanceof SqlUserDefinedFunction
        || !operator.getClass().getName().startsWith(SqlOperator.class.getPackageName())) {
      return false;
    }
    return !(operator instanceof SqlFunction function)
        || (!function.getFunctionType().isUserDefined()
            && (CHEAP_ON_STRINGS.contains(operator.getName())
                || Stream.concat(Stream.of(call), call.getOperands().stream())
                    .allMatch(value -> hasFixedSize(value.getType()))));
  }

  private static boolean hasFixedSize(RelDataType type) {
    return SqlTypeUtil.isNumeric(type)
        || SqlTypeUtil.isDatetime(type)
        || SqlTypeUtil.isInterval(type)
        || SqlTypeUtil.isBoolean(type)
        || type.getSqlTypeName() == SqlTypeName.SYMBOL;
  }
}
