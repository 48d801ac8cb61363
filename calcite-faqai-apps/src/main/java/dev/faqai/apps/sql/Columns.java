// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import dev.faqai.table.ColumnVector;
import java.math.BigDecimal;
import java.util.Arrays;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Reads the columns that a {@link QueryReader} loads, whose only boxed values are decimals. */
@API(status = API.Status.INTERNAL)
public final class Columns {
  private Columns() {}

  public static int size(ColumnVector column) {
    if (column instanceof ColumnVector.Longs longs) {
      return longs.values().length;
    } else if (column instanceof ColumnVector.Doubles doubles) {
      return doubles.values().length;
    } else if (column instanceof ColumnVector.Strings strings) {
      return strings.codes().length;
    }
    return ((ColumnVector.Boxed) column).values().length;
  }

  /** Returns a Long, Double, BigDecimal or String, or null. */
  public static @Nullable Object get(ColumnVector column, int row) {
    if (column instanceof ColumnVector.Longs longs) {
      return longs.nulls().get(row) ? null : longs.values()[row];
    } else if (column instanceof ColumnVector.Doubles doubles) {
      return doubles.nulls().get(row) ? null : doubles.values()[row];
    } else if (column instanceof ColumnVector.Strings strings) {
      return strings.codes()[row] < 0 ? null : strings.dictionary()[strings.codes()[row]];
    }
    return ((ColumnVector.Boxed) column).values()[row];
  }

  /** Whether a value is neither NULL nor NaN, which satisfy no comparison. */
  static boolean isComparable(ColumnVector column, int row) {
    Object value = get(column, row);
    return value != null && !(value instanceof Double real && real.isNaN());
  }

  /** Returns a numeric column's values in a new array; NULL becomes zero. */
  public static double[] doubles(ColumnVector column) {
    double[] values = new double[size(column)];
    Arrays.setAll(values, row -> get(column, row) instanceof Number n ? n.doubleValue() : 0);
    return values;
  }

  /** Returns an exact value; NULL becomes zero. */
  static BigDecimal decimal(ColumnVector column, int row) {
    Object value = get(column, row);
    return value instanceof BigDecimal decimal
        ? decimal
        : BigDecimal.valueOf(value == null ? 0 : (Long) value);
  }

  /** Returns longs that are equal only where the column's values are. */
  public static long[] fingerprints(ColumnVector column) {
    return column instanceof ColumnVector.Strings strings
        ? Arrays.stream(strings.codes()).asLongStream().toArray()
        : Arrays.stream(doubles(column)).mapToLong(Double::doubleToLongBits).toArray();
  }
}
