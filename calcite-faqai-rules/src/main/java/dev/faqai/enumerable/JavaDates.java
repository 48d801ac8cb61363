// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.runtime.SqlFunctions;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Converts the fields whose type is a {@code java.sql} date or time class, as in a reflective
 * schema. Rows hold those as objects, and the executor as numbers.
 */
final class JavaDates {
  private final int[] fields;
  private final Class<?>[] classes;

  JavaDates(RelDataType rowType) {
    List<RelDataTypeField> dates =
        rowType.getFieldList().stream().filter(field -> isJavaDate(field.getType())).toList();
    fields = dates.stream().mapToInt(RelDataTypeField::getIndex).toArray();
    classes =
        dates.stream()
            .map(field -> ((RelDataTypeFactoryImpl.JavaType) field.getType()).getJavaClass())
            .toArray(Class<?>[]::new);
  }

  static boolean isJavaDate(RelDataType type) {
    return type instanceof RelDataTypeFactoryImpl.JavaType java
        && Set.of(Date.class, Time.class, Timestamp.class).contains(java.getJavaClass());
  }

  /** Leaves the given row, which may be a table's own, as it is. */
  @Nullable Object[] toInternal(@Nullable Object[] row) {
    @Nullable Object[] converted = fields.length == 0 ? row : row.clone();
    for (int field : fields) {
      Object value = row[field];
      if (value instanceof Timestamp timestamp) {
        converted[field] = SqlFunctions.toLong(timestamp);
      } else if (value instanceof Date || value instanceof Time) {
        converted[field] = SqlFunctions.toInt(value);
      }
    }
    return converted;
  }

  void toExternal(@Nullable Object[] row) {
    for (int i = 0; i < fields.length; i++) {
      if (row[fields[i]] instanceof Number number) {
        row[fields[i]] =
            classes[i] == Timestamp.class
                ? SqlFunctions.internalToTimestamp(number.longValue())
                : classes[i] == Time.class
                    ? SqlFunctions.internalToTime(number.intValue())
                    : SqlFunctions.internalToDate(number.intValue());
      }
    }
  }
}
