// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.List;

/**
 * The constraints that order the points alike, so that each probe matches one run of positions on
 * one axis. From here on, kernels see only positions.
 */
final class Dimension {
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

  /** Returns the runs of the probes from {@code from} to {@code to}, indexed from 0. */
  Runs runs(Keyed probes, int from, int to) {
    int size = to - from;
    Runs runs = new Runs(new int[size], new int[size]);
    int[] starts = starts();
    for (int i = 0; i < size; i++) {
      int key = probes.key(from + i);
      if (key >= 0) {
        runs.low[i] = starts[key];
        runs.high[i] = starts[key + 1];
      }
    }
    int[] found = new int[size];
    int[] scratch = new int[size];
    long[] limits = new long[size];
    for (Cut cut : cuts) {
      for (int i = 0; i < size; i++) {
        found[i] = Math.max(0, probes.key(from + i));
        long limit = cut.constraint.limit(from + i);
        // "-value <= limit" fails exactly for the values up to "-limit - 1".
        limits[i] = cut.fromAbove ? limit : ~limit;
      }
      cut.ruler.cut(found, limits, scratch);
      for (int i = 0; i < size; i++) {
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
    execution.forBlocks(
        probes.size(),
        (from, to) -> {
          Runs block = runs(probes, from, to);
          System.arraycopy(block.low, 0, all.low, from, to - from);
          System.arraycopy(block.high, 0, all.high, from, to - from);
        });
    return all;
  }

  /** For each probe, the positions from low to high; none unless low is less. */
  record Runs(int[] low, int[] high) {}

  private record Cut(Constraint constraint, Ruler ruler, boolean fromAbove) {}
}
