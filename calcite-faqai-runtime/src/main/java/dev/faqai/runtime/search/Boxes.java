// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import java.util.Arrays;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Points and boxes in rank space: in every dimension, the points' ranks are a permutation of 0 to n
 * - 1. The points are listed in the order of dimension 0.
 *
 * @param points the row of each point's weight
 * @param ranks by dimension and point; the entry of dimension 0 is not used
 * @param probes the row of each box's sum
 * @param low by dimension and box, inclusive; null for a dimension in which all boxes start at 0
 * @param high by dimension and box, exclusive; above {@code low} unless both are 0
 * @param count the number of boxes, which the arrays may exceed
 */
record Boxes(
    int[] points, int[][] ranks, int[] probes, int[] @Nullable [] low, int[][] high, int count) {
  int dimensions() {
    return high.length;
  }

  int low(int dimension, int box) {
    int[] lows = low[dimension];
    return lows == null ? 0 : lows[box];
  }

  private boolean spansAll(int box) {
    return high[0][box] == points.length && low(0, box) == 0;
  }

  /** Returns the boxes that span all of dimension 0, without that dimension. */
  Boxes spanning() {
    int[] kept = new int[count];
    int keptCount = 0;
    for (int box = 0; box < count; box++) {
      kept[keptCount] = box;
      keptCount += spansAll(box) ? 1 : 0;
    }
    int dimensions = dimensions() - 1;
    int[][] newRanks = new int[dimensions][];
    int[][] newLow = new int[dimensions][];
    int[][] newHigh = new int[dimensions][];
    if (keptCount == 0) {
      return new Boxes(points, newRanks, kept, newLow, newHigh, 0);
    }
    for (int dimension = 0; dimension < dimensions; dimension++) {
      if (dimension > 0) {
        newRanks[dimension] = scatter(ranks[dimension + 1], ranks[1]);
      }
      int[] lows = low[dimension + 1];
      if (lows != null) {
        newLow[dimension] = gather(lows, kept, keptCount);
      }
      newHigh[dimension] = gather(high[dimension + 1], kept, keptCount);
    }
    return new Boxes(
        scatter(points, ranks[1]),
        newRanks,
        gather(probes, kept, keptCount),
        newLow,
        newHigh,
        keptCount);
  }

  /**
   * Returns the points from {@code from} to {@code to}, ranked afresh, with the boxes that may hold
   * one of them and are not {@link #spanning}.
   */
  Boxes slab(int from, int to) {
    int[] kept = new int[count];
    int keptCount = 0;
    for (int box = 0; box < count; box++) {
      kept[keptCount] = box;
      keptCount += high[0][box] > from && low(0, box) < to && !spansAll(box) ? 1 : 0;
    }
    int dimensions = dimensions();
    int[][] newRanks = new int[dimensions][];
    int[][] newLow = new int[dimensions][];
    int[][] newHigh = new int[dimensions][];
    int[][] below = new int[dimensions][];
    for (int dimension = 1; dimension < dimensions && keptCount > 0; dimension++) {
      below[dimension] = countBelow(ranks[dimension], from, to);
      newRanks[dimension] =
          renumber(Arrays.copyOfRange(ranks[dimension], from, to), below[dimension]);
      keptCount = dropEmpty(kept, keptCount, dimension, below[dimension]);
    }
    for (int dimension = 0; dimension < dimensions && keptCount > 0; dimension++) {
      int[] lows = low[dimension];
      if (lows != null) {
        int[] ends = gather(lows, kept, keptCount);
        newLow[dimension] =
            dimension == 0 ? clip(ends, from, to) : renumber(ends, below[dimension]);
      }
      int[] ends = gather(high[dimension], kept, keptCount);
      newHigh[dimension] = dimension == 0 ? clip(ends, from, to) : renumber(ends, below[dimension]);
    }
    return new Boxes(
        Arrays.copyOfRange(points, from, to),
        newRanks,
        gather(probes, kept, keptCount),
        newLow,
        newHigh,
        keptCount);
  }

  /** Returns, for each rank, how many points of the slab lie below it: its new rank. */
  private int[] countBelow(int[] rank, int from, int to) {
    int[] below = new int[points.length + 1];
    for (int point = from; point < to; point++) {
      below[rank[point] + 1] = 1;
    }
    for (int i = 1; i < below.length; i++) {
      below[i] += below[i - 1];
    }
    return below;
  }

  private int dropEmpty(int[] kept, int keptCount, int dimension, int[] below) {
    int left = 0;
    for (int i = 0; i < keptCount; i++) {
      int box = kept[i];
      kept[left] = box;
      left += (below[low(dimension, box)] - below[high[dimension][box]]) >>> 31;
    }
    return left;
  }

  private static int[] renumber(int[] values, int[] numbers) {
    for (int i = 0; i < values.length; i++) {
      values[i] = numbers[values[i]];
    }
    return values;
  }

  private static int[] clip(int[] values, int from, int to) {
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(from, Math.min(values[i], to)) - from;
    }
    return values;
  }

  private static int[] gather(int[] values, int[] positions, int count) {
    return renumber(Arrays.copyOf(positions, count), values);
  }

  private static int[] scatter(int[] values, int[] positions) {
    int[] scattered = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      scattered[positions[i]] = values[i];
    }
    return scattered;
  }
}
