// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import com.google.common.primitives.Ints;
import dev.faqai.runtime.exec.Execution;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntPredicate;
import org.apiguardian.api.API;

/** Operations on arrays of row numbers. */
@API(status = API.Status.INTERNAL)
public final class Rows {
  private Rows() {}

  public static int[] all(int size) {
    return range(0, size);
  }

  public static int[] range(int from, int to) {
    int[] rows = new int[to - from];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = from + i;
    }
    return rows;
  }

  /** Returns the rows that pass a test, ascending. */
  public static int[] where(int size, IntPredicate test) {
    return where(0, size, test);
  }

  /** As {@link #where(int, IntPredicate)}, for a test that several threads may call. */
  public static int[] where(Execution execution, int size, IntPredicate test) {
    SortedMap<Integer, int[]> blocks = new ConcurrentSkipListMap<>();
    execution.forBlocks(size, (from, to) -> blocks.put(from, where(from, to, test)));
    return Ints.concat(blocks.values().toArray(int[][]::new));
  }

  private static int[] where(int from, int to, IntPredicate test) {
    int[] rows = new int[to - from];
    int count = 0;
    for (int i = from; i < to; i++) {
      rows[count] = i;
      count += test.test(i) ? 1 : 0;
    }
    return count == rows.length ? rows : Arrays.copyOf(rows, count);
  }

  /** Returns the first row that fails a test, or {@code to}; the rows that pass must come first. */
  public static int partitionPoint(int from, int to, IntPredicate test) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (test.test(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  public static int[] gather(Execution execution, int[] values, int[] rows) {
    int[] gathered = new int[rows.length];
    execution.forBlocks(
        rows.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            gathered[i] = values[rows[i]];
          }
        });
    return gathered;
  }

  public static long[] gather(Execution execution, long[] values, int[] rows) {
    long[] gathered = new long[rows.length];
    execution.forBlocks(
        rows.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            gathered[i] = values[rows[i]];
          }
        });
    return gathered;
  }
}
