// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.exec.Execution;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The points in the order of their key and then of one value, searchable by that value. */
record SortedPoints(Groups groups, SortedIndex index) {
  static SortedPoints sort(Execution execution, Keyed points, long[] values) {
    RadixSort.Sorted sorted = points.sortBy(execution, values);
    return new SortedPoints(
        sorted.groups(), new SortedIndex(execution, sorted.groups().starts(), sorted.values()));
  }

  /** Returns an index for {@code sign * values}, if those also ascend along this axis. */
  @Nullable SortedIndex indexFor(Execution execution, long[] values, int sign) {
    int[] starts = groups.starts();
    long[] along = Rows.gather(execution, values, groups.rows());
    for (int group = 0; group < groups.count(); group++) {
      for (int position = starts[group]; position < starts[group + 1]; position++) {
        along[position] *= sign;
        if (position > starts[group] && along[position - 1] > along[position]) {
          return null;
        }
      }
    }
    return new SortedIndex(execution, starts, along);
  }
}
