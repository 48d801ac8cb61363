// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The constraints that order the points alike, so that each probe matches one run of positions on
 * one axis. From here on, kernels see only positions.
 */
final class Dimension {
  /** Points up to this many times the rows that justify a thread stay in the cache. */
  private static final int CACHED_BLOCKS = 4;

  private final Axis axis;
  private final List<Cut> cuts = new ArrayList<>();

  Dimension(Axis axis) {
    this.axis = axis;
  }

  /** Adds a constraint whose point side is {@code sign} times the values of {@code ruler}. */
  void add(Constraint constraint, Ruler ruler, int sign) {
    cuts.add(new Cut(constraint, ruler, sign > 0));
  }

  Axis axis() {
    return axis;
  }

  int[] starts() {
    return axis.groups().starts();
  }

  /** The point at each position. */
  int[] rows() {
    return axis.groups().rows();
  }

  /** Whether a run can start after the first position of its group. */
  boolean cutsBelow() {
    return cuts.stream().anyMatch(cut -> !cut.fromAbove);
  }

  /** Whether a run can end before the last position of its group. */
  boolean cutsAbove() {
    return cuts.stream().anyMatch(Cut::fromAbove);
  }

  /**
   * Finds the runs of all probes that have a key, and hands them over in blocks, on any thread.
   *
   * <p>If the points outgrow the cache, the probes are first clustered by where they will land. One
   * pass over them is several times cheaper than the cache misses of searching at random.
   */
  void forRuns(Execution execution, Keyed probes, RunBlock consumer) {
    boolean clustered = rows().length > CACHED_BLOCKS * (long) execution.tuning().parallelRows();
    int[] order =
        clustered
            ? RadixSort.cluster(
                execution,
                probes.keys(),
                probes.keyCount(),
                cuts.get(0).constraint.probe().values(),
                probes.size())
            : null;
    execution.forBlocks(
        order == null ? probes.size() : order.length,
        (from, to) -> {
          int[] block =
              order == null ? probes.keyedRows(from, to) : Arrays.copyOfRange(order, from, to);
          consumer.accept(block, runs(probes, block));
        });
  }

  private Runs runs(Keyed probes, int[] block) {
    int[] starts = starts();
    int[] keys = new int[block.length];
    Runs runs = new Runs(new int[block.length], new int[block.length]);
    for (int i = 0; i < block.length; i++) {
      keys[i] = probes.key(block[i]);
    }
    for (int i = 0; i < block.length; i++) {
      runs.low[i] = starts[keys[i]];
      runs.high[i] = starts[keys[i] + 1];
    }
    long[] limits = new long[block.length];
    for (Cut cut : cuts) {
      // A loop this plain lets its cache misses overlap.
      for (int i = 0; i < block.length; i++) {
        limits[i] = cut.constraint.limit(block[i]);
      }
      for (int i = 0; i < block.length; i++) {
        if (cut.fromAbove) {
          runs.high[i] = Math.min(runs.high[i], cut.ruler.cut(keys[i], limits[i]));
        } else {
          // "-value <= limit" fails exactly for the values up to "-limit - 1".
          runs.low[i] = Math.max(runs.low[i], cut.ruler.cut(keys[i], ~limits[i]));
        }
      }
    }
    return runs;
  }

  /** Returns the runs of all probes. */
  Runs runs(Execution execution, Keyed probes) {
    Runs all = new Runs(new int[probes.size()], new int[probes.size()]);
    forRuns(
        execution,
        probes,
        (block, runs) -> {
          for (int i = 0; i < block.length; i++) {
            all.low[block[i]] = runs.low[i];
            all.high[block[i]] = runs.high[i];
          }
        });
    return all;
  }

  /** Receives some probes, and a run for each. */
  @FunctionalInterface
  interface RunBlock {
    void accept(int[] probes, Runs runs);
  }

  /** For each probe, the positions from low to high; none unless low is less. */
  record Runs(int[] low, int[] high) {}

  private record Cut(Constraint constraint, Ruler ruler, boolean fromAbove) {}
}
