// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.Map;

/** Range sums in one dimension. */
final class LineSums {
  private LineSums() {}

  /**
   * Sums, for each probe, its run of the sorted points.
   *
   * @param runningSums keeps those of the points, for later probes under the same constraints
   */
  static Weights gather(
      Execution execution,
      Dimension dimension,
      WeightSource weights,
      Keyed probes,
      Map<SortedPoints, Weights> runningSums) {
    Weights sums = new Weights(weights.layout(), probes.size());
    int[] rows = dimension.rows();
    boolean twoSided = dimension.isTwoSided();
    if (twoSided && !weights.layout().isInvertible()) {
      execution.counters().countKernel("segment tree");
      gatherFromTree(
          execution, dimension, weights.select(execution, rows, rows.length), probes, sums);
      return sums;
    }
    execution.counters().countKernel("running sum");
    int[] starts = dimension.starts();
    boolean forwards = dimension.cutsAbove();
    Weights sorted =
        runningSums.computeIfAbsent(
            dimension.axis(),
            axis -> {
              Weights running = weights.select(execution, rows, rows.length);
              execution.forGroups(
                  starts,
                  (first, last) -> {
                    for (int group = first; group < last; group++) {
                      accumulate(execution, running, starts[group], starts[group + 1], forwards);
                    }
                  });
              return running;
            });
    dimension.forRuns(
        execution,
        probes,
        (block, runs) -> {
          Weights found = new Weights(sorted.layout(), block.length);
          for (int i = 0; i < block.length; i++) {
            int low = runs.low()[i];
            int high = runs.high()[i];
            if (low < high) {
              found.add(i, sorted, forwards ? high - 1 : low);
              if (twoSided && low > starts[probes.key(block[i])]) {
                found.subtract(i, sorted, low - 1);
              }
            }
          }
          found.scatter(sums, block, 0, block.length);
        });
    return sums;
  }

  private static void accumulate(
      Execution execution, Weights weights, int start, int end, boolean forwards) {
    int step = forwards ? 1 : -1;
    int first = forwards ? start : end - 1;
    for (int i = 1; i < end - start; i++) {
      int position = first + step * i;
      execution.poll(position);
      weights.add(position, weights, position - step);
    }
  }

  private static void gatherFromTree(
      Execution execution, Dimension dimension, Weights sorted, Keyed probes, Weights sums) {
    SegmentTree tree = new SegmentTree(sorted.layout(), sorted.size());
    execution.forBlocks(
        sorted.size(),
        (from, to) -> {
          for (int position = from; position < to; position++) {
            tree.load(position, sorted, position);
          }
        });
    tree.build();
    dimension.forRuns(
        execution,
        probes,
        (block, runs) -> {
          Weights found = new Weights(sorted.layout(), block.length);
          for (int i = 0; i < block.length; i++) {
            tree.sumInto(runs.low()[i], runs.high()[i], found, i);
          }
          found.scatter(sums, block, 0, block.length);
        });
  }

  /**
   * The transpose of {@link #gather}: here the probes are sorted, into {@code probeRows}, and each
   * point adds its weight to its run of them.
   */
  static Weights spread(
      Execution execution, Dimension.Runs runs, Weights weights, int[] probeRows, int probeCount) {
    execution.counters().countKernel("interval sweep");
    Layout layout = weights.layout();
    Weights sums = new Weights(layout, probeCount);
    int[] low = runs.low();
    int[] high = runs.high();
    if (!layout.isInvertible()) {
      SegmentTree tree = new SegmentTree(layout, probeRows.length);
      for (int point = 0; point < low.length; point++) {
        execution.poll(point);
        tree.addToRun(low[point], high[point], weights, point);
      }
      tree.pushDown(sums, probeRows);
      return sums;
    }
    Weights changes = new Weights(layout, probeRows.length + 1);
    for (int point = 0; point < low.length; point++) {
      execution.poll(point);
      if (low[point] < high[point]) {
        changes.add(low[point], weights, point);
        changes.subtract(high[point], weights, point);
      }
    }
    accumulate(execution, changes, 0, probeRows.length, true);
    execution.forBlocks(probeRows.length, (from, to) -> changes.scatter(sums, probeRows, from, to));
    return sums;
  }
}
