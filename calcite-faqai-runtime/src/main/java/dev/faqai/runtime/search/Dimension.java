// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/**
 * The constraints that order the points alike, so that each probe matches one run of positions on
 * one axis. From here on, kernels see only positions.
 */
final class Dimension {
  /** Points up to this many times the rows that justify a thread stay in the cache. */
  private static final int CACHED_BLOCKS = 4;

  private final SortedPoints axis;
  private final BiFunction<Keyed, long[], SortedPoints> sorter;
  private final List<Cut> cuts = new ArrayList<>();

  Dimension(SortedPoints axis, BiFunction<Keyed, long[], SortedPoints> sorter) {
    this.axis = axis;
    this.sorter = sorter;
  }

  /** Adds a constraint whose point side is {@code sign} times the values of {@code index}. */
  void add(Constraint constraint, SortedIndex index, int sign) {
    cuts.add(new Cut(constraint, index, sign > 0));
  }

  SortedPoints axis() {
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

  boolean isTwoSided() {
    return cutsBelow() && cutsAbove();
  }

  /**
   * Finds the runs of all probes that have a key, and hands them over in blocks, on any thread.
   *
   * <p>If the points that neighbouring probes meet outgrow the cache, the probes are sorted first:
   * that costs half as much as the cache misses of searching at random, and in a self-join it has
   * been done already.
   */
  void forRuns(Execution execution, Keyed probes, RunBlock consumer) {
    long cached = CACHED_BLOCKS * (long) execution.tuning().parallelRows();
    if (rows().length <= cached
        || (rows().length / probes.keyCount() <= cached && probes.comesInRuns())) {
      execution.forBlocks(
          probes.size(),
          (from, to) -> {
            int[] block = probes.keyedRows(from, to);
            int[] keys = new int[block.length];
            for (int i = 0; i < keys.length; i++) {
              keys[i] = probes.key(block[i]);
            }
            consumer.accept(block, runs(keys, values -> gather(values, block)));
          });
      return;
    }
    long[] leader = cuts.get(0).constraint.probe().values();
    SortedPoints sorted = sorter.apply(probes, leader);
    execution.forBlocks(
        sorted.groups().rows().length,
        (from, to) -> {
          int[] block = Arrays.copyOfRange(sorted.groups().rows(), from, to);
          consumer.accept(
              block,
              runs(
                  sorted.groups().keysAt(from, to),
                  values ->
                      values == leader
                          ? Arrays.copyOfRange(sorted.index().values(), from, to)
                          : gather(values, block)));
        });
  }

  /** A loop this plain lets its cache misses overlap. */
  private static long[] gather(long[] values, int[] rows) {
    long[] gathered = new long[rows.length];
    for (int i = 0; i < rows.length; i++) {
      gathered[i] = values[rows[i]];
    }
    return gathered;
  }

  /** The function returns a new array with a side's values for the probes in hand. */
  private Runs runs(int[] keys, UnaryOperator<long[]> probeValues) {
    int[] starts = starts();
    Runs runs = new Runs(new int[keys.length], new int[keys.length]);
    for (int i = 0; i < keys.length; i++) {
      runs.low[i] = starts[keys[i]];
      runs.high[i] = starts[keys[i] + 1];
    }
    int[] found = new int[keys.length];
    for (Cut cut : cuts) {
      long[] limits = probeValues.apply(cut.constraint.probe().values());
      long bound = cut.constraint.bound();
      int sign = cut.constraint.probe().sign();
      // "-value <= limit" fails exactly for the values up to "-limit - 1".
      long complement = cut.fromAbove ? 0 : -1;
      for (int i = 0; i < keys.length; i++) {
        limits[i] = (bound - sign * limits[i]) ^ complement;
      }
      cut.index.cut(keys, limits, found);
      for (int i = 0; i < keys.length; i++) {
        if (cut.fromAbove) {
          runs.high[i] = Math.min(runs.high[i], found[i]);
        } else {
          runs.low[i] = Math.max(runs.low[i], found[i]);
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

  private record Cut(Constraint constraint, SortedIndex index, boolean fromAbove) {}
}
