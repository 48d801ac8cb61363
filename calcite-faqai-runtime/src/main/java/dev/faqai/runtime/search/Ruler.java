// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Execution;

/**
 * Values that ascend within each group, searchable for a cut-off.
 *
 * <p>A directory on the leading bits leads to a few values, so a search costs about two cache
 * misses on even data, and a binary search at worst. It takes 2 bytes a value.
 */
final class Ruler {
  /** Below this many values a binary search stays within a few cache lines. */
  private static final int DIRECTORY_ROWS = 32;

  private final int[] starts;
  private final long[] values;
  private final int[] directory;

  Ruler(Execution execution, int[] starts, long[] values) {
    this.starts = starts;
    this.values = values;
    directory = new int[values.length / 2 + 1];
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
    int base = start / 2;
    long least = values[start];
    for (int position = start; position < end; position++) {
      directory[base + 1 + (int) ((values[position] - least) >>> shift)]++;
    }
    directory[base] = start;
    int last = base + 1 + (int) ((values[end - 1] - least) >>> shift);
    for (int slot = base + 1; slot <= last; slot++) {
      directory[slot] += directory[slot - 1];
    }
  }

  /** The shift that makes a group's slots, and one more, fit its share of the directory. */
  private int shift(int start, int end) {
    int slotBits = Integer.SIZE - 1 - Integer.numberOfLeadingZeros((end - start) / 2 - 1);
    return Math.max(
        0, Long.SIZE - Long.numberOfLeadingZeros(values[end - 1] - values[start]) - slotBits);
  }

  long value(int position) {
    return values[position];
  }

  /** Returns the position after the group's last value that is at most {@code limit}. */
  int cut(int group, long limit) {
    int low = starts[group];
    int high = starts[group + 1];
    if (high - low >= DIRECTORY_ROWS) {
      if (limit < values[low]) {
        return low;
      }
      if (limit >= values[high - 1]) {
        return high;
      }
      int slot = low / 2 + (int) ((limit - values[low]) >>> shift(low, high));
      low = directory[slot];
      high = directory[slot + 1];
    }
    return search(low, high, limit);
  }

  /**
   * Replaces {@code cuts[i]}, a group, by its {@link #cut} at {@code limits[i]}. Each stage runs
   * over the whole block, so that its cache misses overlap.
   */
  void cut(int[] cuts, long[] limits, int[] scratch) {
    for (int i = 0; i < cuts.length; i++) {
      int low = starts[cuts[i]];
      int high = starts[cuts[i] + 1];
      if (high - low >= DIRECTORY_ROWS) {
        long clamped = Math.max(values[low], Math.min(limits[i], values[high - 1]));
        int slot = low / 2 + (int) ((clamped - values[low]) >>> shift(low, high));
        low = directory[slot];
        high = directory[slot + 1];
      }
      cuts[i] = low;
      scratch[i] = high;
    }
    int last = values.length - 1;
    for (int i = 0; i < cuts.length && last >= 0; i++) {
      int low = cuts[i];
      cuts[i] =
          low + (isAtMost(values[Math.min(low, last)], limits[i]) & ((low - scratch[i]) >>> 31));
    }
    for (int i = 0; i < cuts.length; i++) {
      cuts[i] = search(cuts[i], scratch[i], limits[i]);
    }
  }

  private int search(int from, int to, long limit) {
    if (from == to || values[to - 1] <= limit) {
      return to;
    }
    int low = from;
    for (int length = to - from; length > 1; ) {
      int half = length >>> 1;
      low += half & -isAtMost(values[low + half - 1], limit);
      length -= half;
    }
    return low;
  }

  /** Returns 1 or 0 without a branch, which would be mispredicted half the time. */
  private static int isAtMost(long value, long limit) {
    long difference = limit - value;
    return (int) (~(difference ^ ((limit ^ value) & (difference ^ limit))) >>> 63);
  }
}
