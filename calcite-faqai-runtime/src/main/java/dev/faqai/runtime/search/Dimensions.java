// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Sorts the points for a set of constraints, in as few dimensions as the data allows.
 *
 * <p>Two constraints share a dimension if their point sides rise and fall together, as do {@code x
 * - 1.5} and {@code x + 1.5}, or a date and that date plus a month. This is checked on the values,
 * so it needs no knowledge of the expressions. Sorts are kept for later batches of probes.
 */
final class Dimensions {
  /** Unrelated values pass this many comparisons about once in 2^32 times. */
  private static final int SAMPLE_PAIRS = 32;

  private final Execution execution;
  private final Keyed points;
  private final IdentityHashMap<long[], SortedPoints> axes = new IdentityHashMap<>();

  Dimensions(Execution execution, Keyed points) {
    this.execution = execution;
    this.points = points;
  }

  SortedPoints axis(long[] values) {
    return axes.computeIfAbsent(values, unsorted -> SortedPoints.sort(execution, points, values));
  }

  /** In a self-join, the probes may be the points over again. */
  private SortedPoints sortProbes(Keyed probes, long[] values) {
    SortedPoints known = probes.equals(points) ? axes.get(values) : null;
    return known != null ? known : SortedPoints.sort(execution, probes, values);
  }

  /** Returns a lower bound on the number of dimensions, from a sample and without sorting. */
  int guessCount(List<Constraint> constraints) {
    return guessLeaders(constraints).size();
  }

  private List<long[]> guessLeaders(List<Constraint> constraints) {
    List<long[]> leaders = new ArrayList<>();
    for (Constraint constraint : constraints) {
      long[] values = constraint.point().values();
      if (leaders.stream().allMatch(leader -> direction(leader, values) == 0)) {
        leaders.add(values);
      }
    }
    return leaders;
  }

  List<Dimension> of(List<Constraint> constraints) {
    // Whole sorts side by side also overlap the parts that one thread must do, such as allocating.
    List<long[]> unsorted =
        guessLeaders(constraints).stream().filter(values -> !axes.containsKey(values)).toList();
    SortedPoints[] sorted = new SortedPoints[unsorted.size()];
    execution.forEach(
        sorted.length,
        points.size(),
        i -> sorted[i] = SortedPoints.sort(execution, points, unsorted.get(i)));
    for (int i = 0; i < sorted.length; i++) {
      axes.put(unsorted.get(i), sorted[i]);
    }
    List<long[]> leaders = new ArrayList<>();
    List<Dimension> dimensions = new ArrayList<>();
    for (Constraint constraint : constraints) {
      long[] values = constraint.point().values();
      int index = 0;
      while (index < leaders.size()
          && !join(dimensions.get(index), leaders.get(index), constraint)) {
        index++;
      }
      if (index == leaders.size()) {
        Dimension dimension = new Dimension(axis(values), this::sortProbes);
        join(dimension, values, constraint);
        leaders.add(values);
        dimensions.add(dimension);
      }
    }
    return dimensions;
  }

  private boolean join(Dimension dimension, long[] leader, Constraint constraint) {
    long[] values = constraint.point().values();
    int direction = direction(leader, values);
    SortedIndex index =
        values == leader
            ? dimension.axis().index()
            : direction == 0 ? null : dimension.axis().indexFor(execution, values, direction);
    if (index != null) {
      dimension.add(constraint, index, direction * constraint.point().sign());
    }
    return index != null;
  }

  /** Returns 1 if the values seem to rise together, -1 if one falls as the other rises, else 0. */
  private int direction(long[] leader, long[] values) {
    boolean together = true;
    boolean opposed = true;
    int step = Math.max(1, points.size() / (SAMPLE_PAIRS + 1));
    for (int row = step; row < points.size(); row += step) {
      int leading = Long.compare(leader[row], leader[row - step]);
      int following = Long.compare(values[row], values[row - step]);
      together &= following == 0 || following == leading;
      opposed &= following == 0 || following == -leading;
    }
    return together ? 1 : opposed ? -1 : 0;
  }
}
