// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.exec.Execution;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A stable sort of rows by a dense key and then by a long, most significant digit first.
 *
 * <p>Each pass takes its digit from the range that its values really span, so floating values and
 * clusters cost few passes. The first pass moves the rows once into buckets that fit the cache;
 * threads share that pass, and then the buckets. It needs 12 bytes a row for the result and as much
 * for each bucket in progress.
 */
@API(status = API.Status.INTERNAL)
public final class RadixSort {
  /** More buckets than 2^11 miss the first-level cache on every write. */
  private static final int DIGIT_BITS = 11;

  private static final int INSERTION_SORT_ROWS = 24;

  private final Execution execution;
  private final long[] values;
  private final int[] rows;

  private RadixSort(Execution execution, long[] values, int[] rows) {
    this.execution = execution;
    this.values = values;
    this.rows = rows;
  }

  /** Sorts the first {@code size} rows. No keys means one group; a key of -1 is left out. */
  public static Sorted sort(
      Execution execution, int @Nullable [] keys, int keyCount, long[] values, int size) {
    Digit digit = Digit.of(keys, keyCount, values, size, Extent.of(execution, values, size));
    Sorted buckets = distribute(execution, digit, keyCount << digit.bits, size);
    int[] bucketStarts = buckets.groups.starts();
    if (digit.shift > 0) {
      new RadixSort(execution, buckets.values, buckets.groups.rows()).sortBuckets(bucketStarts);
    }
    int[] starts =
        digit.bits == 0
            ? bucketStarts
            : IntStream.rangeClosed(0, keyCount)
                .map(key -> bucketStarts[key << digit.bits])
                .toArray();
    return new Sorted(new Groups(starts, buckets.groups.rows()), buckets.values);
  }

  private static Sorted distribute(Execution execution, Digit digit, int buckets, int size) {
    int slices =
        size < execution.tuning().parallelRows() || buckets > size / 2
            ? 1
            : Math.min(execution.threads(), size / Math.max(1, buckets));
    int[][] next = new int[slices][buckets];
    execution.forEach(
        slices,
        size,
        slice -> digit.count(next[slice], cut(size, slice, slices), cut(size, slice + 1, slices)));
    int[] starts = new int[buckets + 1];
    int total = 0;
    for (int bucket = 0; bucket < buckets; bucket++) {
      for (int[] counts : next) {
        int count = counts[bucket];
        counts[bucket] = total;
        total += count;
      }
      starts[bucket + 1] = total;
    }
    int[] rows = new int[total];
    long[] moved = new long[total];
    execution.forEach(
        slices,
        size,
        slice ->
            digit.scatter(
                next[slice], cut(size, slice, slices), cut(size, slice + 1, slices), rows, moved));
    return new Sorted(new Groups(starts, rows), moved);
  }

  private static int cut(int size, int slice, int slices) {
    return (int) ((long) size * slice / slices);
  }

  private static int bitsFor(int count) {
    return count <= 1 ? 0 : Integer.SIZE - Integer.numberOfLeadingZeros(count - 1);
  }

  private void sortBuckets(int[] starts) {
    execution.forGroups(
        starts,
        (first, last) -> {
          Scratch scratch = new Scratch();
          for (int bucket = first; bucket < last; bucket++) {
            sortRange(starts[bucket], starts[bucket + 1], scratch);
          }
        });
  }

  private void sortRange(int from, int to, Scratch scratch) {
    int size = to - from;
    if (size <= INSERTION_SORT_ROWS) {
      insertionSort(from, to);
      return;
    }
    if (isSorted(from, to)) {
      return;
    }
    Extent extent = Extent.of(values, from, to);
    boolean large = size > 4L * execution.tuning().parallelRows();
    // Within the second-level cache, a bucket for each row leaves next to nothing to insertion.
    int bits = Math.min(extent.bits(), Math.min(large ? DIGIT_BITS : Short.SIZE, bitsFor(size)));
    int shift = extent.bits() - bits;
    int[] starts = partition(from, to, extent.least(), bits, shift, scratch);
    if (shift == 0) {
      return;
    }
    if (large) {
      sortBuckets(starts);
      return;
    }
    for (int bucket = 0; bucket < starts.length - 1; bucket++) {
      if (starts[bucket + 1] - starts[bucket] > INSERTION_SORT_ROWS) {
        sortRange(starts[bucket], starts[bucket + 1], scratch);
      }
    }
    // One pass over all the small buckets is cheaper than a call for each.
    insertionSort(from, to);
  }

  private int[] partition(int from, int to, long least, int bits, int shift, Scratch scratch) {
    int size = to - from;
    scratch.ensure(size);
    long[] oldValues = scratch.values;
    int[] oldRows = scratch.rows;
    System.arraycopy(values, from, oldValues, 0, size);
    System.arraycopy(rows, from, oldRows, 0, size);
    int[] starts = new int[(1 << bits) + 1];
    for (int i = 0; i < size; i++) {
      starts[(int) ((oldValues[i] - least) >>> shift)]++;
    }
    starts[0] += from;
    for (int bucket = 1; bucket < starts.length; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    for (int i = size - 1; i >= 0; i--) {
      int position = --starts[(int) ((oldValues[i] - least) >>> shift)];
      values[position] = oldValues[i];
      rows[position] = oldRows[i];
    }
    return starts;
  }

  private boolean isSorted(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      if (values[i - 1] > values[i]) {
        return false;
      }
    }
    return true;
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long value = values[i];
      if (values[i - 1] > value) {
        int row = rows[i];
        int j = i;
        for (; j > from && values[j - 1] > value; j--) {
          values[j] = values[j - 1];
          rows[j] = rows[j - 1];
        }
        values[j] = value;
        rows[j] = row;
      }
    }
  }

  /** The sorted rows, and the value at each position. */
  public record Sorted(Groups groups, long[] values) {}

  /** The first pass's digit: the key, then the leading bits of the value. */
  private record Digit(int @Nullable [] keys, long[] values, long least, int bits, int shift) {
    static Digit of(int @Nullable [] keys, int keyCount, long[] values, int size, Extent extent) {
      int bits =
          Math.min(
              extent.bits(),
              Math.max(0, Math.min(DIGIT_BITS, bitsFor(size) - 4) - bitsFor(keyCount)));
      return new Digit(keys, values, extent.least(), bits, extent.bits() - bits);
    }

    int at(int row) {
      // Java reduces a shift by 64 to none.
      int leading = bits == 0 ? 0 : (int) ((values[row] - least) >>> shift);
      return keys == null ? leading : keys[row] << bits | leading;
    }

    void count(int[] counts, int from, int to) {
      for (int row = from; row < to; row++) {
        int bucket = at(row);
        if (bucket >= 0) {
          counts[bucket]++;
        }
      }
    }

    void scatter(int[] next, int from, int to, int[] rows, long[] moved) {
      for (int row = from; row < to; row++) {
        int bucket = at(row);
        if (bucket >= 0) {
          int position = next[bucket]++;
          rows[position] = row;
          moved[position] = values[row];
        }
      }
    }
  }

  private static final class Scratch {
    long[] values = {};
    int[] rows = {};

    void ensure(int size) {
      if (values.length < size) {
        values = new long[size + size / 8];
        rows = new int[values.length];
      }
    }
  }
}
