// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.exec.Execution;
import java.util.Arrays;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Rows with a key each, below {@code keyCount} or -1 for none. No array means that all are 0. */
record Keyed(int size, int @Nullable [] keys, int keyCount) {
  private static final int SAMPLE_ROWS = 64;

  int key(int row) {
    return keys == null ? 0 : keys[row];
  }

  /** Returns the rows from {@code from} to {@code to} that have a key. */
  int[] keyedRows(int from, int to) {
    int[] rows = new int[to - from];
    int count = 0;
    for (int row = from; row < to; row++) {
      rows[count] = row;
      count += ~key(row) >>> 31;
    }
    return count == rows.length ? rows : Arrays.copyOf(rows, count);
  }

  /** Whether, by a sample, rows have the key of the row before, as those of a join do. */
  boolean comesInRuns() {
    int step = Math.max(1, size / SAMPLE_ROWS);
    int changes = 0;
    for (int row = step; row < size; row += step) {
      changes += key(row) == key(row - 1) ? 0 : 1;
    }
    return changes <= SAMPLE_ROWS / 16;
  }

  Groups groups() {
    return Groups.of(keys, size, keyCount);
  }

  RadixSort.Sorted sortBy(Execution execution, long[] values) {
    return RadixSort.sort(execution, keys, keyCount, values, size);
  }
}
