// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Execution;

/**
 * Values that ascend within each group, searchable for a cut-off.
 *
 * <p>A directory on the leading bits leads to a few values, so a search costs about two cache
 * misses on even data, and a binary search at worst. It takes 4 bytes a value.
 */
final class Ruler {
  /** Below this many values a binary search stays within a few cache lines. */
  private static final int DIRECTORY_ROWS = 32;

  private static final int WINDOW = 4;

  private final int[] starts;
  private final long[] values;
  private final int[] directory;

  Ruler(Execution execution, int[] starts, long[] values) {
    this.starts = starts;
    this.values = values;
    directory = new int[values.length];
    execution.forGroups(
        starts,
        (first, last) -> {
          for (int group = first; group < last; group++) {
            if (starts[group + 1] - starts[group] >= DIRECTORY_ROWS) {
              index(starts[group], starts[group + 1]);
            }
          }
        });
  }

  private void index(int start, int end) {
    int shift = shift(start, end);
    long least = values[start];
    for (int position = start; position < end; position++) {
      directory[start + 1 + (int) ((values[position] - least) >>> shift)]++;
    }
    directory[start] = start;
    int last = start + 1 + (int) ((values[end - 1] - least) >>> shift);
    for (int slot = start + 1; slot <= last; slot++) {
      directory[slot] += directory[slot - 1];
    }
  }

  /** The shift that makes a group's slots, and one more, fit its share of the directory. */
  private int shift(int start, int end) {
    int slotBits = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(end - start - 1);
    return Math.max(
        0, Long.SIZE - Long.numberOfLeadingZeros(values[end - 1] - values[start]) - slotBits);
  }

  long value(int position) {
    return values[position];
  }

  /** Returns the position after the group's last value that is at most {@code limit}. */
  int cut(int group, long limit) {
    int start = starts[group];
    int end = starts[group + 1];
    if (end - start < DIRECTORY_ROWS) {
      return search(start, end, limit);
    }
    long least = values[start];
    if (limit < least) {
      return start;
    } else if (limit >= values[end - 1]) {
      return end;
    }
    int slot = start + (int) ((limit - least) >>> shift(start, end));
    int low = directory[slot];
    if (directory[slot + 1] - low > WINDOW || low + WINDOW > end) {
      return search(low, directory[slot + 1], limit);
    }
    // Values past the slot exceed the limit, so a fixed window needs no branch.
    return low
        + isAtMost(values[low], limit)
        + isAtMost(values[low + 1], limit)
        + isAtMost(values[low + 2], limit)
        + isAtMost(values[low + 3], limit);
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
