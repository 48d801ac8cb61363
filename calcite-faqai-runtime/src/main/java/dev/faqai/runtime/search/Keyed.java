// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.exec.Execution;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Rows with a key each, below {@code keyCount} or -1 for none. No array means that all are 0. */
record Keyed(int size, int @Nullable [] keys, int keyCount) {
  int key(int row) {
    return keys == null ? 0 : keys[row];
  }

  int[] sizes() {
    return Groups.sizes(keys, size, keyCount);
  }

  Groups groups() {
    return Groups.of(keys, size, keyCount);
  }

  RadixSort.Sorted sortBy(Execution execution, long[] values) {
    return RadixSort.sort(execution, keys, keyCount, values, size);
  }
}
