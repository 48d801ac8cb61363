// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Hashes rows so that equal ones meet: a number hashes by its value, whatever its type, its scale
 * and the way in which its chunk happens to hold it.
 */
@API(status = API.Status.INTERNAL)
public final class RowHashes {
  private static final long OF_NULL = 0x5851F42D4C957F2DL;

  private RowHashes() {}

  /** Returns a hash of each row of some columns. Those of different seeds are independent. */
  public static long[] of(List<Column> columns, int size, long seed) {
    long[] hashes = new long[size];
    Arrays.fill(hashes, mix(seed + 1));
    for (Column column : columns) {
      for (int row = 0; row < size; row++) {
        hashes[row] = mix(hashes[row] + of(column, row));
      }
    }
    return hashes;
  }

  private static long of(Column column, int row) {
    if (column.nulls().get(row)) {
      return OF_NULL;
    } else if (column instanceof Column.OfLongs longs && longs.scale() == 0) {
      return longs.values()[row];
    } else if (column instanceof Column.OfDoubles doubles) {
      return ofReal(doubles.values()[row]);
    }
    return ofValue(requireNonNull(column.box(row)));
  }

  public static long ofValue(Object value) {
    if (value instanceof BigDecimal decimal) {
      return isWhole(decimal) ? decimal.longValue() : ofReal(decimal.doubleValue());
    } else if (value instanceof Double || value instanceof Float) {
      return ofReal(((Number) value).doubleValue());
    }
    return value instanceof Number number ? number.longValue() : value.hashCode();
  }

  private static boolean isWhole(BigDecimal decimal) {
    return decimal.scale() <= 0 || decimal.stripTrailingZeros().scale() <= 0;
  }

  private static long ofReal(double value) {
    return value == (double) (long) value ? (long) value : Double.doubleToLongBits(value);
  }

  /** The finalizer of SplitMix64. */
  private static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }
}
