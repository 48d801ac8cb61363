// SPDX-License-Identifier: Apache-2.0
package dev.faqai;

import dev.faqai.planner.query.CalciteVersions;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * Calcite's type system with room for the totals of huge joins. The SUM of a small integer type is
 * a BIGINT, of a DECIMAL a DECIMAL of 38 digits, and of a REAL a DOUBLE. The SUM of a BIGINT stays
 * one, since Calcite's own aggregate cannot add it to a DECIMAL; cast the argument instead. The
 * mean, variance and covariance of integers are DOUBLE, and so are not truncated. Where Calcite
 * computes a covariance itself it still divides integers on the way, so cast those to DOUBLE.
 *
 * <p>Select it with the connection property {@code typeSystem=dev.faqai.FaqAiTypeSystem}, or use
 * {@link #INSTANCE}. Before Calcite 1.42, a subclass must itself override {@code
 * getMaxNumericPrecision} to return 38.
 */
public class FaqAiTypeSystem extends RelDataTypeSystemImpl {
  public static final RelDataTypeSystem INSTANCE =
      CalciteVersions.withOneDecimalPrecision(new FaqAiTypeSystem());

  private static final int DECIMAL_DIGITS = 38;

  public FaqAiTypeSystem() {}

  @Override
  public int getMaxPrecision(SqlTypeName typeName) {
    return typeName == SqlTypeName.DECIMAL ? DECIMAL_DIGITS : super.getMaxPrecision(typeName);
  }

  @Override
  public RelDataType deriveSumType(RelDataTypeFactory typeFactory, RelDataType argumentType) {
    RelDataType type =
        switch (argumentType.getSqlTypeName()) {
          case TINYINT, SMALLINT, INTEGER -> typeFactory.createSqlType(SqlTypeName.BIGINT);
          case DECIMAL ->
              typeFactory.createSqlType(
                  SqlTypeName.DECIMAL, DECIMAL_DIGITS, Math.max(0, argumentType.getScale()));
          case REAL -> typeFactory.createSqlType(SqlTypeName.DOUBLE);
          default -> argumentType;
        };
    return typeFactory.createTypeWithNullability(type, argumentType.isNullable());
  }

  @Override
  public RelDataType deriveAvgAggType(RelDataTypeFactory typeFactory, RelDataType argumentType) {
    return switch (argumentType.getSqlTypeName()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT, REAL ->
          typeFactory.createTypeWithNullability(
              typeFactory.createSqlType(SqlTypeName.DOUBLE), argumentType.isNullable());
      // Calcite casts the sum to this type before it divides.
      case DECIMAL -> deriveSumType(typeFactory, argumentType);
      default -> argumentType;
    };
  }

  @Override
  public RelDataType deriveCovarType(
      RelDataTypeFactory typeFactory, RelDataType first, RelDataType second) {
    return typeFactory.createTypeWithNullability(
        typeFactory.createSqlType(SqlTypeName.DOUBLE), first.isNullable() || second.isNullable());
  }
}
