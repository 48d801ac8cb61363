// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** The column that a linear model predicts. */
record Label(RelDataTypeField field, LinearKind kind) {
  /** Each level costs a search in every iteration. */
  private static final int MOST_LEVELS = 100;

  private static final int VALUES_SHOWN = 5;

  static Label find(RelDataType row, String name, LinearKind kind) {
    RelDataTypeField field = row.getField(name, true, false);
    if (field == null) {
      field = row.getField(name, false, false);
    }
    checkArgument(
        field != null,
        "The query has no column \"%s\" to use as the label; its columns are %s",
        name,
        row.getFieldNames());
    RelDataType type = field.getType();
    checkArgument(
        SqlTypeUtil.isNumeric(type)
            || SqlTypeUtil.isBoolean(type)
            || (kind == LinearKind.SVM && SqlTypeUtil.isCharacter(type)),
        "The label \"%s\" is %s, but %s needs a number; convert it with CASE or CAST",
        name,
        type.getSqlTypeName(),
        kind);
    return new Label(field, kind);
  }

  /** Returns the two classes of an svm, or the lowest and the highest level, from all values. */
  List<Object> classes(Stream<Object> values) {
    List<Object> distinct = values.map(Label::canonical).distinct().sorted(Label::compare).toList();
    if (kind == LinearKind.SVM) {
      checkArgument(
          distinct.size() == 2,
          "The label \"%s\" of an svm must have two values, such as -1 and 1, but in the join it"
              + " has %s: %s%s",
          field.getName(),
          distinct.size(),
          distinct.subList(0, Math.min(distinct.size(), VALUES_SHOWN)),
          distinct.size() > VALUES_SHOWN ? " and more" : "");
      return SqlTypeUtil.isBoolean(field.getType()) ? List.of(false, true) : distinct;
    }
    for (Object level : distinct) {
      checkArgument(
          level instanceof Long,
          "The label \"%s\" of an ordinal model must be whole numbers, but it has %s; round it",
          field.getName(),
          level);
    }
    long lowest = (Long) distinct.get(0);
    long highest = (Long) distinct.get(distinct.size() - 1);
    checkArgument(
        highest > lowest && (double) highest - (double) lowest < MOST_LEVELS,
        "The label \"%s\" of an ordinal model must span 2 to %s levels, but it runs from %s to %s",
        field.getName(),
        MOST_LEVELS,
        lowest,
        highest);
    return List.of(lowest, highest);
  }

  /** Returns -1 or 1 for an svm, and an ordinal's level counted from 0. */
  double code(Object value, List<Object> classes) {
    Object label = canonical(value);
    if (kind == LinearKind.ORDINAL) {
      return (double) ((Long) label - (Long) classes.get(0));
    }
    return label.equals(SqlTypeUtil.isBoolean(field.getType()) ? (Object) 1L : classes.get(1))
        ? 1
        : -1;
  }

  /** A whole number is a Long whatever its column's type, and any other number a Double. */
  private static Object canonical(Object value) {
    if (value instanceof Number number && !(value instanceof Long)) {
      double real = number.doubleValue();
      checkArgument(Double.isFinite(real), "The label has the value %s; filter it out", value);
      return real == (double) (long) real ? (Object) (long) real : (Object) real;
    }
    return value;
  }

  private static int compare(Object first, Object second) {
    return first instanceof Number number
        ? Double.compare(number.doubleValue(), ((Number) second).doubleValue())
        : first.toString().compareTo(second.toString());
  }
}
