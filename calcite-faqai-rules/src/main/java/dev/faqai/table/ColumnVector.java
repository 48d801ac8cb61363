// SPDX-License-Identifier: Apache-2.0
package dev.faqai.table;

import java.util.BitSet;
import org.checkerframework.checker.nullness.qual.Nullable;

/** One column of a {@link ColumnarTable}. Every array has one entry for each row. */
public sealed interface ColumnVector {
  /**
   * Exact values in Calcite's internal form: integers, BOOLEAN as 0 or 1, DATE as days since 1970,
   * TIME and TIMESTAMP as milliseconds, DECIMAL unscaled at the scale of the field's type.
   */
  record Longs(long[] values, BitSet nulls) implements ColumnVector {}

  /** REAL, FLOAT or DOUBLE values. */
  record Doubles(double[] values, BitSet nulls) implements ColumnVector {}

  /** Text as positions in a list of distinct strings; a code of -1 is NULL. */
  record Strings(int[] codes, String[] dictionary) implements ColumnVector {}

  /** Values of any type, as they would stand in one of Calcite's rows. */
  record Boxed(@Nullable Object[] values) implements ColumnVector {}
}
