// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Rows of one key that match all rows of one range, as a single row: the first of them, which
 * passes the join's condition just as the others would, with its aggregated fields merged.
 */
@API(status = API.Status.INTERNAL)
public final class Total {
  /** Keeps the rounding error of a floating sum below 1e-9 of its terms' magnitudes. */
  static final int MAX_ROWS = 1 << 20;

  private final @Nullable Object[] key;
  private final @Nullable Object[] row;
  private final @Nullable Object[] merged;
  private final List<Merge> merges;
  private int rows = 1;

  public Total(@Nullable Object[] key, @Nullable Object[] first, List<Merge> merges) {
    this.key = key;
    this.merges = merges;
    row = first.clone();
    merged = new Object[merges.size()];
  }

  /** Returns false, and changes nothing, if the row needs a total of its own. */
  public boolean add(@Nullable Object[] otherKey, @Nullable Object[] other) {
    if (rows == MAX_ROWS || !Arrays.equals(key, otherKey)) {
      return false;
    }
    for (int i = 0; i < merged.length; i++) {
      Merge merge = merges.get(i);
      Object total = row[merge.field()];
      Object value = other[merge.field()];
      if (total == null || value == null) {
        merged[i] = total == null ? value : total;
      } else {
        merged[i] = merge.apply(total, value);
        if (merged[i] == null) {
          return false;
        }
      }
    }
    for (int i = 0; i < merged.length; i++) {
      row[merges.get(i).field()] = merged[i];
    }
    rows++;
    return true;
  }

  public @Nullable Object[] row() {
    return row;
  }
}
