// SPDX-License-Identifier: Apache-2.0
package dev.faqai.translate;

import dev.faqai.plan.ValueType;
import java.math.BigInteger;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apiguardian.api.API;

/** Maps Calcite's types to the way in which their values are held. */
@API(status = API.Status.INTERNAL)
public final class ValueTypes {
  private ValueTypes() {}

  public static ValueType of(RelDataType type) {
    if (type instanceof RelDataTypeFactoryImpl.JavaType java && isUnusual(java.getJavaClass())) {
      return ValueType.of(ValueType.Kind.OTHER);
    }
    if (SqlTypeUtil.isInterval(type)) {
      return type.getSqlTypeName().isYearMonth() ? ValueType.INTEGER : ValueType.BIGINT;
    }
    return switch (type.getSqlTypeName()) {
      case BOOLEAN -> ValueType.BOOLEAN;
      case TINYINT -> ValueType.of(ValueType.Kind.TINYINT);
      case SMALLINT -> ValueType.of(ValueType.Kind.SMALLINT);
      case INTEGER, DATE, TIME, TIME_WITH_LOCAL_TIME_ZONE -> ValueType.INTEGER;
      case BIGINT, TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE -> ValueType.BIGINT;
      case DECIMAL ->
          new ValueType(ValueType.Kind.DECIMAL, type.getPrecision(), Math.max(0, type.getScale()));
      case REAL -> ValueType.of(ValueType.Kind.REAL);
      case FLOAT, DOUBLE -> ValueType.of(ValueType.Kind.DOUBLE);
      case CHAR, VARCHAR, BINARY, VARBINARY ->
          ValueType.of(isCollated(type) ? ValueType.Kind.OTHER : ValueType.Kind.COMPARABLE);
      default -> ValueType.of(ValueType.Kind.OTHER);
    };
  }

  private static boolean isUnusual(Class<?> javaClass) {
    return javaClass == char.class
        || javaClass == Character.class
        || javaClass == java.util.Date.class
        || javaClass == byte[].class
        || javaClass == BigInteger.class;
  }

  private static boolean isCollated(RelDataType type) {
    SqlCollation collation = type.getCollation();
    return collation != null && collation.getCollator() != null;
  }

  /** Whether {@code equals} on a type's values is SQL's "is not distinct from". */
  public static boolean isHashable(RelDataType type) {
    return of(type).isOrdered() || type.getSqlTypeName() == SqlTypeName.NULL;
  }

  /** Whether the values of two ordered types can be compared as they are held. */
  static boolean areAlike(RelDataType left, RelDataType right) {
    if (!of(left).isOrdered() || !of(right).isOrdered()) {
      return false;
    } else if (SqlTypeUtil.isNumeric(left) && SqlTypeUtil.isNumeric(right)) {
      return of(left).isFloating() == of(right).isFloating();
    }
    return SqlTypeUtil.isDatetime(left)
        ? left.getSqlTypeName() == right.getSqlTypeName()
        : left.getSqlTypeName().getFamily() == right.getSqlTypeName().getFamily();
  }
}
