// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Range sums in two or more dimensions: brings each key's points and probes into rank space, and
 * hands them to {@link BandSweep} or {@link BoxSweep}. For the latter, threads take different keys,
 * and within a large key different probes, so no two write to one sum.
 */
final class BoxSums {
  /** Where regrouping changes a sum, the slices must not depend on the number of threads. */
  private static final int FIXED_SLICES = 4;

  /** The first of two slices takes 55% of the probes. */
  private static final double TAPER = 0.2;

  private final Execution execution;
  private final int[] starts;
  private final int[][] ranks;
  private final int[] @Nullable [] low;
  private final int[][] high;

  private BoxSums(Execution execution, int[] starts, int dimensions) {
    this.execution = execution;
    this.starts = starts;
    ranks = new int[dimensions][];
    low = new int[dimensions][];
    high = new int[dimensions][];
  }

  static Weights gather(
      Execution execution, List<Dimension> dimensions, WeightSource weights, Keyed probes) {
    execution.counters().countKernel(dimensions.size() == 2 ? "tree sweep" : "divide and conquer");
    return new BoxSums(execution, dimensions.get(0).starts(), dimensions.size())
        .sum(cheapestOrder(dimensions), weights, probes);
  }

  /** A second bound is nearly free in the tree's dimension, the last, and dear in the sweep's. */
  private static List<Dimension> cheapestOrder(List<Dimension> dimensions) {
    List<Dimension> ordered = new ArrayList<>(dimensions);
    ordered.sort(Comparator.comparing(dimension -> !dimension.isTwoSided()));
    Collections.rotate(ordered, -1);
    return ordered;
  }

  private Weights sum(List<Dimension> dimensions, WeightSource weights, Keyed probes) {
    int[] pointRows = new int[dimensions.get(0).rows().length];
    rankPoints(0, dimensions.get(0), pointRows);
    execution.forEach(
        dimensions.size(),
        (long) pointRows.length + probes.size(),
        i -> {
          rankProbes(i, dimensions.get(i), probes);
          if (i > 0) {
            rankPoints(i, dimensions.get(i), pointRows);
          }
        });
    // Allocating is work for one thread, so the sort goes on beside it.
    Groups[] sorted = new Groups[1];
    Weights[] laidOut = new Weights[3];
    List<Runnable> steps =
        List.of(
            () -> sorted[0] = sortLiveProbes(probes),
            () -> laidOut[0] = weights.select(execution, pointRows, pointRows.length),
            () -> laidOut[1] = new Weights(weights.layout(), probes.size()),
            () -> laidOut[2] = new Weights(weights.layout(), probes.size()));
    execution.forEach(steps.size(), probes.size(), i -> steps.get(i).run());
    Groups live = sorted[0];
    Weights points = laidOut[0];
    Weights sums = laidOut[1];
    Weights result = laidOut[2];

    int slices = weights.layout().isExact() ? execution.threads() : FIXED_SLICES;
    execution.forGroups(
        live.starts(),
        (first, last) -> {
          for (int key = first; key < last; key++) {
            solveKey(points, sums, key, live, slices);
          }
        });
    execution.forBlocks(
        live.rows().length, (from, to) -> sums.scatter(result, live.rows(), from, to));
    return result;
  }

  /** Ranks count from the key's start; a dimension that is only cut below is turned round. */
  private void rankPoints(int index, Dimension dimension, int[] pointRows) {
    int[] rows = dimension.rows();
    int[] rankOfRow = new int[index == 0 ? 0 : rows.length];
    boolean mirrored = !dimension.cutsAbove();
    execution.forBlocks(
        rows.length,
        (from, to) -> {
          int[] keys = dimension.axis().groups().keysAt(from, to);
          for (int position = from; position < to; position++) {
            int key = keys[position - from];
            int rank = mirrored ? starts[key + 1] - 1 - position : position - starts[key];
            if (index == 0) {
              pointRows[starts[key] + rank] = rows[position];
            } else {
              rankOfRow[rows[position]] = rank;
            }
          }
        });
    if (index > 0) {
      ranks[index] = Rows.gather(execution, rankOfRow, pointRows);
    }
  }

  private void rankProbes(int index, Dimension dimension, Keyed probes) {
    int[] lows = dimension.isTwoSided() ? new int[probes.size()] : null;
    int[] highs = new int[probes.size()];
    boolean mirrored = !dimension.cutsAbove();
    dimension.forRuns(
        execution,
        probes,
        (block, runs) -> {
          for (int i = 0; i < block.length; i++) {
            int first = runs.low()[i];
            int end = runs.high()[i];
            if (first < end) {
              int start = mirrored ? first : starts[probes.key(block[i])];
              highs[block[i]] = end - start;
              if (lows != null) {
                lows[block[i]] = first - start;
              }
            }
          }
        });
    low[index] = lows;
    high[index] = highs;
  }

  /** Returns the probes with no empty run, by key and then along dimension 0. */
  private Groups sortLiveProbes(Keyed probes) {
    int[] keys = new int[probes.size()];
    long[] ends = new long[probes.size()];
    execution.forBlocks(
        probes.size(),
        (from, to) -> {
          for (int probe = from; probe < to; probe++) {
            int key = probes.key(probe);
            for (int[] highs : high) {
              key = highs[probe] == 0 ? -1 : key;
            }
            keys[probe] = key;
            ends[probe] = high[0][probe];
          }
        });
    return RadixSort.sort(execution, keys, probes.keyCount(), ends, probes.size()).groups();
  }

  private void solveKey(Weights weights, Weights sums, int key, Groups live, int maxSlices) {
    int first = live.starts()[key];
    int count = live.starts()[key + 1] - first;
    if (count == 0) {
      return;
    }
    int[] points = Rows.range(starts[key], starts[key + 1]);
    int[][] keyRanks = new int[ranks.length][];
    for (int dimension = 1; dimension < ranks.length; dimension++) {
      keyRanks[dimension] =
          points.length == ranks[dimension].length
              ? ranks[dimension]
              : Arrays.copyOfRange(ranks[dimension], starts[key], starts[key + 1]);
    }
    if (BandSweep.suits(execution, points.length, low)) {
      new BandSweep(
              execution, weights, sums, boxes(points, keyRanks, live.rows(), first, first + count))
          .solve();
      return;
    }
    BoxSweep sweep = new BoxSweep(execution, weights, sums);
    // Keys that are small shares of the work keep the threads busy without slicing.
    boolean large =
        count >= execution.tuning().parallelRows()
            && (long) count * maxSlices > live.rows().length / 2;
    int slices = large ? Math.min(count, maxSlices) : 1;
    execution.forEach(
        slices,
        count,
        slice -> {
          int from = first + cut(count, slice, slices);
          int to = first + cut(count, slice + 1, slices);
          sweep.solve(boxes(points, keyRanks, live.rows(), from, to));
        });
  }

  /** Later slices are thinner, as each must first take in all the points before it. */
  private static int cut(int count, int slice, int slices) {
    double share = (double) slice / slices;
    return (int) (count * (share + TAPER * share * (1 - share)));
  }

  private Boxes boxes(int[] points, int[][] keyRanks, int[] liveRows, int from, int to) {
    int[] rows = to - from == liveRows.length ? liveRows : Arrays.copyOfRange(liveRows, from, to);
    int[][] lows = new int[high.length][];
    int[][] highs = new int[high.length][];
    for (int dimension = 0; dimension < high.length; dimension++) {
      int[] all = low[dimension];
      if (all != null) {
        lows[dimension] = Rows.gather(execution, all, rows);
      }
      highs[dimension] = Rows.gather(execution, high[dimension], rows);
    }
    return new Boxes(points, keyRanks, Rows.range(from, to), lows, highs, rows.length);
  }
}
