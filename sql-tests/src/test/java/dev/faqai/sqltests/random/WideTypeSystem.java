// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import java.math.RoundingMode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** A host's own type system: 38 digits, wider sums, and rounding to the nearest. */
public final class WideTypeSystem extends RelDataTypeSystemImpl {
  private static final int DIGITS = 38;

  @Override
  public int getMaxPrecision(SqlTypeName type) {
    return type == SqlTypeName.DECIMAL ? DIGITS : super.getMaxPrecision(type);
  }

  @Override
  public RoundingMode roundingMode() {
    return RoundingMode.HALF_UP;
  }

  @Override
  public RelDataType deriveSumType(RelDataTypeFactory factory, RelDataType argument) {
    RelDataType sum =
        SqlTypeUtil.isDecimal(argument)
            ? factory.createSqlType(SqlTypeName.DECIMAL, DIGITS, argument.getScale())
            : factory.createSqlType(
                SqlTypeUtil.isIntType(argument) ? SqlTypeName.BIGINT : SqlTypeName.DOUBLE);
    return factory.createTypeWithNullability(sum, argument.isNullable());
  }
}
