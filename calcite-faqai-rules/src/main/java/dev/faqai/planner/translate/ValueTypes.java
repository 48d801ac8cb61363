// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import dev.faqai.planner.query.RexNodes;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.List;
import java.util.Set;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.jdbc.JavaRecordType;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCollation;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apiguardian.api.API;

/** The types that the operator knows, and the way in which their values are held. */
@API(status = API.Status.INTERNAL)
public final class ValueTypes {
  private static final int MILLISECOND_DIGITS = 3;

  /** Held as the objects that they are, which have more digits than Calcite's own values. */
  private static final Set<Class<?>> JAVA_DATES = Set.of(Date.class, Time.class, Timestamp.class);

  /** The classes of a reflective schema's fields that are also Calcite's own, once boxed. */
  private static final Set<Class<?>> JAVA_VALUES =
      Set.of(
          Boolean.class,
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigDecimal.class,
          String.class,
          ByteString.class);

  /** Types that have no order here, by name since some are new. Equal values are equal objects. */
  private static final Set<String> IDENTIFIERS =
      Set.of("NULL", "UUID", "UTINYINT", "USMALLINT", "UINTEGER", "UBIGINT");

  /** Types that only Calcite's own code looks into, but for the {@code equals} of a hash join. */
  private static final Set<String> CARRIED =
      Set.of(
          "ANY",
          "OTHER",
          "SYMBOL",
          "ARRAY",
          "MULTISET",
          "MAP",
          "ROW",
          "GEOMETRY",
          "VARIANT",
          "TIME_TZ",
          "TIMESTAMP_TZ");

  private ValueTypes() {}

  public static List<ValueType> ofFields(RelDataType rowType) {
    return rowType.getFieldList().stream().map(field -> of(field.getType())).toList();
  }

  public static ValueType of(RelDataType type) {
    if (isJavaDate(type)) {
      return ValueType.of(ValueType.Kind.COMPARABLE);
    } else if (isForeign(type)) {
      return ValueType.of(ValueType.Kind.OTHER);
    } else if (SqlTypeUtil.isInterval(type)) {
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

  /** Whether the operator may read a field of this type at all. */
  public static boolean isKnown(RelDataType type) {
    return !isForeign(type)
        && (isHashable(type) || isCollated(type) || CARRIED.contains(type.getSqlTypeName().name()));
  }

  private static boolean isForeign(RelDataType type) {
    return type instanceof JavaRecordType
        || (type instanceof RelDataTypeFactoryImpl.JavaType java
            && !JAVA_VALUES.contains(Primitive.box(java.getJavaClass()))
            && !isJavaDate(type));
  }

  /** Whether a type is one of the classes of {@code java.sql}, as in a reflective schema. */
  static boolean isJavaDate(RelDataType type) {
    return type instanceof RelDataTypeFactoryImpl.JavaType java
        && JAVA_DATES.contains(java.getJavaClass());
  }

  /** Spells out the conversion that Calcite applies to a Java date before it computes with it. */
  public static RexNode internal(RexBuilder rexBuilder, RexNode value) {
    RelDataType type = value.getType();
    if (!isJavaDate(type)) {
      return value;
    }
    RelDataTypeFactory typeFactory = rexBuilder.getTypeFactory();
    RelDataType internal =
        type.getSqlTypeName() == SqlTypeName.DATE
            ? typeFactory.createSqlType(SqlTypeName.DATE)
            : typeFactory.createSqlType(type.getSqlTypeName(), MILLISECOND_DIGITS);
    return rexBuilder.makeAbstractCast(RexNodes.typeFor(rexBuilder, internal, value), value, false);
  }

  private static boolean isCollated(RelDataType type) {
    SqlCollation collation = type.getCollation();
    return collation != null && collation.getCollator() != null;
  }

  /** Whether {@code equals} on a type's values is SQL's "is not distinct from". */
  public static boolean isHashable(RelDataType type) {
    return of(type).isOrdered()
        || (!isForeign(type) && IDENTIFIERS.contains(type.getSqlTypeName().name()));
  }

  /** Whether Calcite's hash join would match the values of two types by {@code equals}. */
  static boolean areHashedAlike(RelDataType left, RelDataType right) {
    return of(left).isOrdered()
        ? areAlike(left, right)
        : isKnown(left)
            && !isCollated(left)
            && !left.isStruct()
            && SqlTypeUtil.equalSansNullability(left, right);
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
