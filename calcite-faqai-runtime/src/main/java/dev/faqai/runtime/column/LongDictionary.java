// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.exec.Memory;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Numbers distinct longs 0, 1, 2... in the order in which they are added. Both operations take
 * constant expected time; {@link #find} may run on several threads while nothing is added.
 *
 * <p>Values in a range that the creator names are looked up by position, and others by hashing.
 * Hashing is put off for as long as those come in ascending order, as keys and times often do.
 */
@API(status = API.Status.INTERNAL)
public final class LongDictionary {
  /** An upper bound on the bytes for each value, growth included. */
  public static final int BYTES_PER_VALUE = 40;

  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /**
   * A positional table this many times the number of values is still no larger than a hashed one.
   */
  private static final int SPARSITY = 4;

  private final long least;
  // Both tables hold a number plus one, so that a new array is empty.
  private final int[] byPosition;
  private int[] byHash = {};
  private int shift;
  private int hashed;
  private volatile boolean ascending = true;
  private long[] values = new long[16];
  private int size;

  public LongDictionary() {
    this(0, -1, 0);
  }

  /** Prepares for at most about {@code count} values, most of them from least to greatest. */
  public LongDictionary(long least, long greatest, int count) {
    long span = greatest - least;
    this.least = least;
    boolean dense =
        greatest >= least && span >= 0 && span < Math.min((long) SPARSITY * count, 1 << 30);
    byPosition = new int[dense ? (int) span + 1 : 0];
  }

  /** Returns the number of a value, which is new if it equals the size before the call. */
  public int add(long value) {
    long position = value - least;
    if (position >= 0 && position < byPosition.length) {
      if (byPosition[(int) position] == 0) {
        byPosition[(int) position] = append(value);
      }
      return byPosition[(int) position] - 1;
    }
    if (ascending) {
      if (byPosition.length == 0 && (size == 0 || value >= values[size - 1])) {
        return size > 0 && value == values[size - 1] ? size - 1 : append(value) - 1;
      }
      startHashing();
    }
    int slot = slot(value);
    if (byHash[slot] != 0) {
      return byHash[slot] - 1;
    }
    byHash[slot] = append(value);
    if (++hashed > byHash.length / 2) {
      rehash();
    }
    return size - 1;
  }

  /** Returns the number of a value, or -1. */
  public int find(long value) {
    long position = value - least;
    if (position >= 0 && position < byPosition.length) {
      return byPosition[(int) position] - 1;
    }
    if (ascending) {
      startHashing();
    }
    return byHash[slot(value)] - 1;
  }

  public long value(int number) {
    return values[number];
  }

  public int size() {
    return size;
  }

  public long bytes() {
    return (long) Integer.BYTES * byPosition.length
        + (long) Integer.BYTES * byHash.length
        + (long) Long.BYTES * values.length;
  }

  private int append(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, Memory.arrayLength(2L * size));
    }
    values[size] = value;
    return ++size;
  }

  private int slot(long value) {
    int slot = (int) (((value ^ (value >>> 29)) * GOLDEN_RATIO) >>> shift);
    while (byHash[slot] != 0 && values[byHash[slot] - 1] != value) {
      slot = (slot + 1) & (byHash.length - 1);
    }
    return slot;
  }

  private synchronized void startHashing() {
    if (ascending) {
      hashed = byPosition.length == 0 ? size : 0;
      rehash();
      ascending = false;
    }
  }

  private void rehash() {
    shift = Long.numberOfLeadingZeros(Math.max(15, 2L * hashed));
    byHash = new int[Memory.arrayLength(1L << (Long.SIZE - shift))];
    for (int number = 0; number < size && hashed > 0; number++) {
      long position = values[number] - least;
      if (position < 0 || position >= byPosition.length) {
        byHash[slot(values[number])] = number + 1;
      }
    }
  }
}
