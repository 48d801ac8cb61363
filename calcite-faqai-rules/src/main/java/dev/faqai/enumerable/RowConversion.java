// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import dev.faqai.planner.translate.ValueTypes;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.linq4j.tree.Primitive;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.runtime.SqlFunctions;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Brings the values of a source's rows to the classes that their types call for. A table may hold a
 * {@code java.sql.Date} in a DATE or a {@code UUID} in a VARCHAR, which Calcite's generated code
 * converts as it reads the field.
 */
final class RowConversion {
  private static final Map<Class<?>, UnaryOperator<Object>> CONVERTERS =
      Map.of(
          Boolean.class, SqlFunctions::toBoolean,
          Byte.class, SqlFunctions::toByte,
          Short.class, SqlFunctions::toShort,
          Integer.class, SqlFunctions::toInt,
          Long.class, SqlFunctions::toLong,
          Float.class, SqlFunctions::toFloat,
          Double.class, SqlFunctions::toDouble,
          BigDecimal.class, SqlFunctions::toBigDecimal,
          String.class, Object::toString);

  private final int[] fields;
  private final Class<?>[] classes;

  /** Converts only the fields that are read. */
  RowConversion(RelDataType rowType, List<Integer> read) {
    JavaTypeFactory typeFactory = new JavaTypeFactoryImpl();
    Map<Integer, Class<?>> expected = new LinkedHashMap<>();
    for (int field : read) {
      RelDataType type = rowType.getFieldList().get(field).getType();
      if (ValueTypes.of(type).isOrdered()
          && Primitive.box(typeFactory.getJavaClass(type)) instanceof Class<?> javaClass
          && CONVERTERS.containsKey(javaClass)) {
        expected.put(field, javaClass);
      }
    }
    fields = Ints.toArray(expected.keySet());
    classes = expected.values().toArray(Class<?>[]::new);
  }

  /** Leaves the given row, which may be a table's own, as it is. */
  @Nullable Object[] apply(@Nullable Object[] row) {
    @Nullable Object[] converted = row;
    for (int i = 0; i < fields.length; i++) {
      Object value = row[fields[i]];
      if (value != null && value.getClass() != classes[i]) {
        converted = converted == row ? Arrays.copyOf(row, row.length, Object[].class) : converted;
        converted[fields[i]] = requireNonNull(CONVERTERS.get(classes[i])).apply(value);
      }
    }
    return converted;
  }
}
