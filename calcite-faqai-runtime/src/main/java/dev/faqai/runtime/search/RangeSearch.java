// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import com.google.common.base.Suppliers;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Sides;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;
import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The step between two adjacent bags, from the paper's lemma on two bags. The child's tuples are
 * weighted points. For each tuple of the parent, a probe, it sums the points that agree with it on
 * the shared variables and satisfy the inequalities; a probe with no match gets zero.
 *
 * <p>It takes n log^max(d - 1, 1) n time for d dimensions, and linear memory.
 */
@API(status = API.Status.INTERNAL)
public final class RangeSearch {
  private final Execution execution;
  private final Factor points;
  private final List<Inequality> inequalities;
  private final long probeVariables;
  private final KeyIndex index;
  private final Sides pointSides;
  private final Supplier<RangeSums> sums;
  private final Supplier<Weights> keySums;

  /** Every inequality must read a probe variable, and a variable that only the points have. */
  public RangeSearch(
      Execution execution, Factor points, long probeVariables, List<Inequality> inequalities) {
    this.execution = execution;
    this.points = points;
    this.probeVariables = probeVariables;
    this.inequalities = inequalities;
    KeyIndex keys = new KeyIndex(execution, points.tuples(), points.variables() & probeVariables);
    index = keys;
    pointSides = new Sides(execution, points.tuples());
    sums =
        Suppliers.memoize(
            () ->
                new RangeSums(
                    execution,
                    new Keyed(points.size(), keys.keys(), keys.count()),
                    points.weights()));
    keySums = Suppliers.memoize(() -> keys.sum(points.laidOut(execution)));
  }

  /** Searches under those of some inequalities that link the points with the probes. */
  public static RangeSearch between(
      Execution execution, Factor points, long probeVariables, List<Inequality> inequalities) {
    return new RangeSearch(
        execution,
        points,
        probeVariables,
        inequalities.stream()
            .filter(inequality -> inequality.links(points.variables(), probeVariables))
            .toList());
  }

  /** About how many bytes a search needs at its peak for each point and each probe. */
  public static long bytesPerRow(Layout layout, int inequalities) {
    return inequalities <= 1
        ? 24 + layout.bytesPerRow()
        : 16 + 28L * inequalities + 3 * layout.bytesPerRow();
  }

  /** Returns a new row of weights for each probe. */
  public Weights sum(Tuples probes) {
    if (points.size() == 0) {
      return new Weights(points.weights().layout(), probes.size());
    }
    try (Memory.Hold unused = begin(probes)) {
      Keyed keyed = keyed(probes);
      if (inequalities.isEmpty()) {
        return sumByKey(keyed);
      }
      List<Constraint> constraints = constraints(probes);
      Weights result = sums.get().sum(keyed, constraints);
      for (int i = 0; i < constraints.size(); i++) {
        if (inequalities.get(i).slack() > 0) {
          settle(i, constraints, probes, keyed, result);
        }
      }
      return result;
    }
  }

  /**
   * As {@link #sum}, but of the matching points that agree on {@code variable} only one counts;
   * they must weigh the same. Returns null unless the range is exact and has one dimension.
   */
  public @Nullable Weights sumDistinct(Tuples probes, int variable) {
    if (points.size() == 0) {
      return sum(probes);
    }
    if (inequalities.isEmpty()
        || inequalities.stream().anyMatch(inequality -> inequality.slack() > 0)) {
      return null;
    }
    try (Memory.Hold unused = begin(probes)) {
      Keyed colours =
          new Keyed(
              points.size(), points.tuples().column(variable), points.tuples().domain(variable));
      return sums.get().sumDistinct(keyed(probes), constraints(probes), colours);
    }
  }

  private Memory.Hold begin(Tuples probes) {
    long rows = (long) points.size() + probes.size();
    execution.counters().countTuples(rows);
    return execution
        .memory()
        .hold("a range search", rows * bytesPerRow(points.weights().layout(), inequalities.size()));
  }

  private Keyed keyed(Tuples probes) {
    return new Keyed(probes.size(), index.find(probes), index.count());
  }

  private Weights sumByKey(Keyed probes) {
    execution.counters().countKernel("key lookup");
    Weights byKey = keySums.get();
    Weights result = new Weights(byKey.layout(), probes.size());
    execution.forBlocks(
        probes.size(),
        (from, to) -> {
          for (int probe = from; probe < to; probe++) {
            if (probes.key(probe) >= 0) {
              result.copy(probe, byKey, probes.key(probe));
            }
          }
        });
    return result;
  }

  /** Returns the constraints under which each inequality surely holds. */
  private List<Constraint> constraints(Tuples probes) {
    Sides probeSides = new Sides(execution, probes);
    return inequalities.stream()
        .map(
            inequality ->
                new Constraint(
                    pointSides.of(inequality.termsOver(~probeVariables)),
                    probeSides.of(inequality.termsOver(probeVariables)),
                    inequality.bound() - inequality.slack()))
        .toList();
  }

  /** Adds the matching pairs for which inequality {@code doubted} is the first one in doubt. */
  private void settle(
      int doubted, List<Constraint> sure, Tuples probes, Keyed keyed, Weights result) {
    Constraint constraint = sure.get(doubted);
    long band = 2 * inequalities.get(doubted).slack();
    SortedPoints axis = sums.get().dimensions().axis(constraint.point().values());
    Supplier<Weights> weights = Suppliers.memoize(sums.get()::laidOut);
    execution.forBlocks(
        probes.size(),
        (from, to) -> {
          int[] binding = new int[Variables.LIMIT];
          int tested = 0;
          for (int probe = from; probe < to; probe++) {
            int key = keyed.key(probe);
            if (key < 0) {
              continue;
            }
            long limit = constraint.limit(probe);
            long before = constraint.point().sign() > 0 ? limit : ~(limit + band);
            int end = axis.groups().starts()[key + 1];
            for (int i = axis.index().cut(key, before);
                i < end && axis.index().values()[i] <= before + band;
                i++) {
              execution.poll(++tested);
              int point = axis.groups().rows()[i];
              points.tuples().bind(point, binding);
              probes.bind(probe, binding);
              if (holds(doubted, sure, point, probe, binding)) {
                result.add(probe, weights.get(), point);
              }
            }
          }
          execution.counters().countTuples(tested);
          execution.counters().countListed(tested);
        });
  }

  private boolean holds(int doubted, List<Constraint> sure, int point, int probe, int[] binding) {
    for (int i = 0; i < sure.size(); i++) {
      if (i < doubted
          ? sure.get(i).point().at(point) > sure.get(i).limit(probe)
          : !inequalities.get(i).test(binding)) {
        return false;
      }
    }
    return true;
  }
}
