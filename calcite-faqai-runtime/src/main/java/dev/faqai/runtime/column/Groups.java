// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import java.util.Arrays;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Rows in the order of their keys: those of key {@code k} stand in {@code rows} from {@code
 * starts[k]} to {@code starts[k + 1]}.
 */
@API(status = API.Status.INTERNAL)
public record Groups(int[] starts, int[] rows) {
  /** Groups rows by a stable counting sort. No keys means one group; a key of -1 is left out. */
  public static Groups of(int @Nullable [] keys, int size, int count) {
    if (keys == null) {
      return new Groups(new int[] {0, size}, Rows.all(size));
    }
    int[] next = sizes(keys, size, count);
    int[] starts = new int[count + 1];
    for (int key = 0; key < count; key++) {
      starts[key + 1] = starts[key] + next[key];
      next[key] = starts[key];
    }
    int[] rows = new int[starts[count]];
    for (int row = 0; row < size; row++) {
      if (keys[row] >= 0) {
        rows[next[keys[row]]++] = row;
      }
    }
    return new Groups(starts, rows);
  }

  /** Returns the number of rows of each key. */
  public static int[] sizes(int @Nullable [] keys, int size, int count) {
    int[] sizes = new int[count];
    if (keys == null) {
      sizes[0] = size;
      return sizes;
    }
    for (int row = 0; row < size; row++) {
      if (keys[row] >= 0) {
        sizes[keys[row]]++;
      }
    }
    return sizes;
  }

  /** Returns the key at each position from {@code from} to {@code to}. */
  public int[] keysAt(int from, int to) {
    int[] keys = new int[to - from];
    int found = Arrays.binarySearch(starts, from);
    for (int key = found >= 0 ? found : -found - 2; key < count() && starts[key] < to; key++) {
      Arrays.fill(
          keys, Math.max(from, starts[key]) - from, Math.min(to, starts[key + 1]) - from, key);
    }
    return keys;
  }

  public int count() {
    return starts.length - 1;
  }
}
