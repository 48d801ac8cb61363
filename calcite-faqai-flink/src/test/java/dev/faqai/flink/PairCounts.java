// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Counts pairs by plain sorting, as a check on results that stock Flink cannot reach. */
final class PairCounts {
  private PairCounts() {}

  /** A column of a {@link Session#table}. */
  static int[] column(String table, int rows, int column) {
    return IntStream.range(0, rows)
        .map(row -> Session.random(table.hashCode(), row, column))
        .toArray();
  }

  /** The pairs with {@code left[i] < right[j]}. */
  static long less(int[] left, int[] right) {
    int[] lefts = Arrays.stream(left).sorted().toArray();
    long pairs = 0;
    int below = 0;
    for (int value : Arrays.stream(right).sorted().toArray()) {
      while (below < lefts.length && lefts[below] < value) {
        below++;
      }
      pairs += below;
    }
    return pairs;
  }

  /** The pairs in which the left row is less in both x and y, by a sweep with a Fenwick tree. */
  static long dominated(int[] leftX, int[] leftY, int[] rightX, int[] rightY) {
    long[] lefts = sortedByX(leftX, leftY);
    int[] ys = Arrays.stream(leftY).sorted().toArray();
    int[] tree = new int[ys.length + 1];
    long pairs = 0;
    int added = 0;
    for (long right : sortedByX(rightX, rightY)) {
      for (; added < lefts.length && lefts[added] >> 32 < right >> 32; added++) {
        for (int node = countBelow(ys, (int) lefts[added]) + 1;
            node < tree.length;
            node += node & -node) {
          tree[node]++;
        }
      }
      for (int node = countBelow(ys, (int) right); node > 0; node -= node & -node) {
        pairs += tree[node];
      }
    }
    return pairs;
  }

  private static long[] sortedByX(int[] x, int[] y) {
    return IntStream.range(0, x.length)
        .mapToLong(row -> (long) x[row] << 32 | y[row])
        .sorted()
        .toArray();
  }

  private static int countBelow(int[] sorted, int value) {
    int index = Arrays.binarySearch(sorted, value);
    while (index > 0 && sorted[index - 1] == value) {
      index--;
    }
    return index < 0 ? -index - 1 : index;
  }
}
