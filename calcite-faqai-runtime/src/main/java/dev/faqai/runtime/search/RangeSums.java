// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.Sides;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Semigroup range sums over fixed points: counts pairs and dimensions, then picks the kernel. */
final class RangeSums {
  /** Testing this many pairs for each row costs about as much as sorting the rows. */
  private static final int SCANNED_PAIRS_PER_ROW = 3;

  private final Execution execution;
  private final Keyed points;
  private final WeightSource weights;
  private final Dimensions dimensions;
  private final int[] keySizes;
  private final Map<SortedPoints, Weights> runningSums = new HashMap<>();

  RangeSums(Execution execution, Keyed points, WeightSource weights) {
    this.execution = execution;
    this.points = points;
    this.weights = weights;
    dimensions = new Dimensions(execution, points);
    keySizes = Groups.sizes(points.keys(), points.size(), points.keyCount());
  }

  Dimensions dimensions() {
    return dimensions;
  }

  /** Sums, for each probe, the points of its key that satisfy all constraints, at least one. */
  Weights sum(Keyed probes, List<Constraint> constraints) {
    if (hasFewPairs(probes, constraints.size())) {
      return PairScan.gather(execution, points, laidOut(), probes, constraints);
    }
    int guess = dimensions.guessCount(constraints);
    if (guess > 1) {
      Dimension ofProbes = probeDimension(probes, constraints);
      if (ofProbes != null) {
        return LineSums.spread(
            execution, ofProbes.runs(execution, points), laidOut(), ofProbes.rows(), probes.size());
      }
    }
    if (guess >= execution.tuning().kdTreeDimensions()) {
      List<Sides.Side> sides = constraints.stream().map(Constraint::point).toList();
      return new KdTree(execution, points.groups(), sides)
          .sum(execution, constraints, weights, probes);
    }
    List<Dimension> sorted = dimensions.of(constraints);
    return sorted.size() == 1
        ? LineSums.gather(execution, sorted.get(0), weights, probes, runningSums)
        : BoxSums.gather(execution, sorted, weights, probes);
  }

  /**
   * As {@link #sum}, but counts only one of the matching points of each colour; all points of a
   * colour must weigh the same. Returns null unless the points or the probes have one dimension.
   */
  @Nullable Weights sumDistinct(Keyed probes, List<Constraint> constraints, Keyed colours) {
    Dimension ofProbes = probeDimension(probes, constraints);
    if (ofProbes != null) {
      Dimension.Runs runs = ofProbes.runs(execution, points);
      makeDisjoint(runs, colours);
      return LineSums.spread(execution, runs, laidOut(), ofProbes.rows(), probes.size());
    }
    Dimension ofPoints = onlyDimension(dimensions, constraints);
    return ofPoints == null ? null : sumFirstOccurrences(ofPoints, probes, colours);
  }

  /** Trims the runs of each colour so that they cover the same probes, each once. */
  private void makeDisjoint(Dimension.Runs runs, Keyed colours) {
    Groups byStart = colours.sortBy(execution, widen(runs.low())).groups();
    execution.forGroups(
        byStart.starts(),
        (first, last) -> {
          for (int colour = first; colour < last; colour++) {
            int covered = 0;
            for (int i = byStart.starts()[colour]; i < byStart.starts()[colour + 1]; i++) {
              int point = byStart.rows()[i];
              runs.low()[point] = Math.max(runs.low()[point], covered);
              covered = runs.low()[point] < runs.high()[point] ? runs.high()[point] : covered;
            }
          }
        });
  }

  /** A point is its colour's first in a run if the colour's previous point lies before the run. */
  private Weights sumFirstOccurrences(Dimension dimension, Keyed probes, Keyed colours) {
    int[] rows = dimension.rows();
    long[] positions = new long[rows.length];
    long[] afterPrevious = new long[rows.length];
    int[] afterLast = new int[colours.keyCount()];
    for (int position = 0; position < rows.length; position++) {
      int colour = colours.key(rows[position]);
      positions[position] = position;
      afterPrevious[position] = afterLast[colour];
      afterLast[colour] = position + 1;
    }
    Dimension.Runs runs = dimension.runs(execution, probes);
    long[] low = widen(runs.low());
    List<Constraint> constraints =
        List.of(
            new Constraint(new Sides.Side(positions, -1), new Sides.Side(low, 1), 0),
            new Constraint(
                new Sides.Side(positions, 1), new Sides.Side(widen(runs.high()), -1), -1),
            new Constraint(new Sides.Side(afterPrevious, 1), new Sides.Side(low, -1), 0));
    return new RangeSums(execution, new Keyed(rows.length, null, 1), weights.view(rows))
        .sum(new Keyed(probes.size(), null, 1), constraints);
  }

  private static long[] widen(int[] values) {
    return Arrays.stream(values).asLongStream().toArray();
  }

  private @Nullable Dimension probeDimension(Keyed probes, List<Constraint> constraints) {
    return onlyDimension(
        new Dimensions(execution, probes),
        constraints.stream().map(Constraint::transposed).toList());
  }

  private static @Nullable Dimension onlyDimension(
      Dimensions dimensions, List<Constraint> constraints) {
    List<Dimension> sorted =
        dimensions.guessCount(constraints) == 1 ? dimensions.of(constraints) : List.of();
    return sorted.size() == 1 ? sorted.get(0) : null;
  }

  /** If so, they are counted as listed. */
  private boolean hasFewPairs(Keyed probes, int constraints) {
    int threshold = execution.tuning().bruteForcePairs();
    long allowed =
        threshold == 0
            ? 0
            : threshold
                + (long) SCANNED_PAIRS_PER_ROW
                    * constraints
                    * ((long) points.size() + probes.size());
    long pairs = 0;
    for (int probe = 0; probe < probes.size() && pairs <= allowed; probe++) {
      int key = probes.key(probe);
      pairs += key < 0 ? 0 : keySizes[key];
    }
    execution.counters().countListed(pairs <= allowed ? pairs : 0);
    return pairs <= allowed;
  }

  Weights laidOut() {
    return weights instanceof Weights laidOut
        ? laidOut
        : weights.select(execution, null, points.size());
  }
}
