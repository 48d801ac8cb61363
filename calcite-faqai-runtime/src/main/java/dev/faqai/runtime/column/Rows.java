// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.exec.Execution;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.apiguardian.api.API;

/** Operations on arrays of row numbers. */
@API(status = API.Status.INTERNAL)
public final class Rows {
  private Rows() {}

  public static int[] all(int size) {
    int[] rows = new int[size];
    for (int i = 0; i < size; i++) {
      rows[i] = i;
    }
    return rows;
  }

  /** Returns the rows that pass a test, ascending. */
  public static int[] where(int size, IntPredicate test) {
    int[] rows = new int[size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      rows[count] = i;
      count += test.test(i) ? 1 : 0;
    }
    return count == size ? rows : Arrays.copyOf(rows, count);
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
