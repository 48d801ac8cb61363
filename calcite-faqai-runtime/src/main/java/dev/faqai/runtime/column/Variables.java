// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import java.util.function.ToLongFunction;
import org.apiguardian.api.API;

/** Sets of variables, as bit masks. */
@API(status = API.Status.INTERNAL)
public final class Variables {
  /** How many variables a query may have. */
  public static final int LIMIT = Long.SIZE;

  private Variables() {}

  public static long of(int variable) {
    return 1L << variable;
  }

  public static boolean contains(long set, int variable) {
    return (set >>> variable & 1) != 0;
  }

  public static boolean covers(long set, long subset) {
    return (subset & ~set) == 0;
  }

  public static long union(Iterable<Long> sets) {
    return union(sets, Long::longValue);
  }

  public static <T> long union(Iterable<T> items, ToLongFunction<T> variables) {
    long union = 0;
    for (T item : items) {
      union |= variables.applyAsLong(item);
    }
    return union;
  }

  /** Returns the members in ascending order. */
  public static int[] list(long set) {
    int[] members = new int[Long.bitCount(set)];
    long rest = set;
    for (int i = 0; i < members.length; i++, rest &= rest - 1) {
      members[i] = Long.numberOfTrailingZeros(rest);
    }
    return members;
  }
}
