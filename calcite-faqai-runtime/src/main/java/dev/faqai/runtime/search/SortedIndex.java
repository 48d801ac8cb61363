// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import com.google.common.base.Suppliers;
import dev.faqai.runtime.exec.Execution;
import java.util.function.Supplier;

/**
 * Values that ascend within each group, searchable for cut-offs. Safe for several threads.
 *
 * <p>Limits that come in order are merged with the values. For others, a directory on the leading
 * bits leads to a few values, so a search costs about two cache misses on even data, and a binary
 * search at worst. The directory takes 4 bytes a value, and is built when it is first needed.
 */
final class SortedIndex {
  /** Below this many values a binary search stays within a few cache lines. */
  private static final int DIRECTORY_ROWS = 32;

  /** This many values are compared at once, with no branch to mispredict. */
  private static final int WINDOW = 4;

  private final int[] starts;
  private final long[] values;
  private final Supplier<int[]> directory;

  SortedIndex(Execution execution, int[] starts, long[] values) {
    this.starts = starts;
    this.values = values;
    directory =
        Suppliers.memoize(
            () -> {
              int[] slots = new int[values.length];
              execution.forGroups(
                  starts,
                  (first, last) -> {
                    for (int group = first; group < last; group++) {
                      if (starts[group + 1] - starts[group] >= DIRECTORY_ROWS) {
                        index(slots, starts[group], starts[group + 1]);
                      }
                    }
                  });
              return slots;
            });
  }

  private void index(int[] slots, int start, int end) {
    int shift = shift(start, end);
    long least = values[start];
    for (int position = start; position < end; position++) {
      slots[start + 1 + (int) ((values[position] - least) >>> shift)]++;
    }
    slots[start] = start;
    int last = start + 1 + (int) ((values[end - 1] - least) >>> shift);
    for (int slot = start + 1; slot <= last; slot++) {
      slots[slot] += slots[slot - 1];
    }
  }

  /** The shift that makes a group's slots, and one more, fit its share of the directory. */
  private int shift(int start, int end) {
    int slotBits = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(end - start - 1);
    return Math.max(
        0, Long.SIZE - Long.numberOfLeadingZeros(values[end - 1] - values[start]) - slotBits);
  }

  /** The value at each position; not to be changed. */
  long[] values() {
    return values;
  }

  /** Returns the position after the group's last value that is at most {@code limit}. */
  int cut(int group, long limit) {
    return cut(directory.get(), group, limit);
  }

  /** Writes the {@link #cut} of each of some groups at its limit. */
  void cut(int[] groups, long[] limits, int[] cuts) {
    int step = direction(groups, limits);
    if (step == 0) {
      int[] slots = directory.get();
      for (int i = 0; i < cuts.length; i++) {
        cuts[i] = cut(slots, groups[i], limits[i]);
      }
      return;
    }
    int group = -1;
    int position = 0;
    for (int i = step > 0 ? 0 : cuts.length - 1; i >= 0 && i < cuts.length; i += step) {
      position =
          advance(
              groups[i] == group ? position : starts[groups[i]], starts[groups[i] + 1], limits[i]);
      group = groups[i];
      cuts[i] = position;
    }
  }

  /** Returns 1 if groups ascend and in each the limits rise, -1 if they fall, and otherwise 0. */
  private static int direction(int[] groups, long[] limits) {
    boolean rise = true;
    boolean fall = true;
    for (int i = 1; i < groups.length && (rise || fall); i++) {
      boolean next = groups[i] > groups[i - 1];
      rise &= next || (groups[i] == groups[i - 1] && limits[i] >= limits[i - 1]);
      fall &= next || (groups[i] == groups[i - 1] && limits[i] <= limits[i - 1]);
    }
    return rise ? 1 : fall ? -1 : 0;
  }

  private int cut(int[] slots, int group, long limit) {
    int start = starts[group];
    int end = starts[group + 1];
    if (end - start < DIRECTORY_ROWS) {
      return search(start, end, limit);
    } else if (limit < values[start]) {
      return start;
    } else if (limit >= values[end - 1]) {
      return end;
    }
    int slot = start + (int) ((limit - values[start]) >>> shift(start, end));
    int low = slots[slot];
    // Values past the slot exceed the limit, so the window may reach beyond it.
    return slots[slot + 1] - low > WINDOW || end - low < WINDOW
        ? search(low, slots[slot + 1], limit)
        : low + countInWindow(low, limit);
  }

  /** Finds a cut-off that is at least {@code from}, in time logarithmic in its distance. */
  private int advance(int from, int end, long limit) {
    int low = from;
    for (int step = WINDOW; step <= end - low; step *= 2) {
      if (values[low + step - 1] > limit) {
        return step == WINDOW ? low + countInWindow(low, limit) : search(low, low + step, limit);
      }
      low += step;
    }
    return search(low, end, limit);
  }

  private int countInWindow(int from, long limit) {
    return isAtMost(values[from], limit)
        + isAtMost(values[from + 1], limit)
        + isAtMost(values[from + 2], limit)
        + isAtMost(values[from + 3], limit);
  }

  private int search(int from, int to, long limit) {
    int low = from;
    for (int length = to - from; length > 0; length >>>= 1) {
      low +=
          (length - (length >>> 1))
              & -isAtMost(values[low + (length >>> 1) - 1 + (length & 1)], limit);
    }
    return low;
  }

  /** Returns 1 or 0 without a branch, which would be mispredicted half the time. */
  private static int isAtMost(long value, long limit) {
    long difference = limit - value;
    return (int) (~(difference ^ ((limit ^ value) & (difference ^ limit))) >>> 63);
  }
}
