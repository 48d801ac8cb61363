// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import dev.faqai.runtime.width.EdgeCovers;
import dev.faqai.runtime.width.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Upper bounds on the sizes of bags, from the data. A bag's relations are counted along a spanning
 * tree in near-linear time, which is exact if the bag is acyclic; otherwise the weighted fractional
 * edge cover may be lower.
 */
final class BagSizes {
  private static final Layout REAL_COUNT = new Layout(List.of(Lane.of(Lane.Kind.FLOAT_SUM)));

  private final Execution execution;
  private final Problem problem;
  private final Shape shape;
  private final Map<Long, Double> sizes = new HashMap<>();
  private final Map<Projection, Tuples> projections = new HashMap<>();
  private long work;

  BagSizes(Execution execution, Problem problem, Shape shape) {
    this.execution = execution;
    this.problem = problem;
    this.shape = shape;
  }

  Problem problem() {
    return problem;
  }

  /** How many tuples the counting has read so far. */
  long work() {
    return work;
  }

  /** Returns an upper bound on the tuples in a bag. */
  double of(long bag) {
    return sizes.computeIfAbsent(bag, this::size);
  }

  boolean isInsideFactor(long bag) {
    return !Planner.needsJoin(shape, bag);
  }

  /** Returns the inputs' maximal projections on a bag, whose join contains the bag's tuples. */
  List<Tuples> relations(long bag) {
    List<Tuples> relations = new ArrayList<>();
    for (Factor factor : problem.widestFirst(bag)) {
      long shared = factor.variables() & bag;
      if (relations.stream().noneMatch(other -> Variables.covers(other.variables(), shared))) {
        relations.add(project(factor, shared));
      }
    }
    return relations;
  }

  /** Whether the given variables pick at most one row of each factor. */
  boolean determinesEveryRow(long variables) {
    return problem.factors().stream()
        .allMatch(
            factor -> project(factor, factor.variables() & variables).size() == factor.size());
  }

  private Tuples project(Factor factor, long variables) {
    return projections.computeIfAbsent(
        new Projection(factor.tuples(), variables),
        unused -> factor.tuples().project(execution, variables));
  }

  private double size(long bag) {
    if (isInsideFactor(bag)) {
      return problem.widestFirst(bag).get(0).size();
    }
    List<Tuples> relations = relations(bag);
    work += relations.stream().mapToLong(Tuples::size).sum();
    int[] parents = spanningTree(relations);
    Weights[] counts = new Weights[relations.size()];
    Arrays.setAll(
        counts,
        i -> WeightSource.ones(REAL_COUNT).select(execution, null, relations.get(i).size()));
    for (int child = relations.size() - 1; child > 0; child--) {
      Tuples parent = relations.get(parents[child]);
      RangeSearch.between(
              execution,
              new Factor(relations.get(child), counts[child]),
              parent.variables(),
              exactInequalities())
          .sum(parent)
          .multiplyInto(counts[parents[child]], null, 0, parent.size());
    }
    double count = new KeyIndex(execution, relations.get(0), 0).sum(counts[0]).getDouble(0, 0);
    return isJoinTree(relations, parents) ? count : Math.min(count, coverBound(bag));
  }

  /** An estimate need not settle the pairs near a bound. */
  private List<Inequality> exactInequalities() {
    return problem.inequalities().stream()
        .map(inequality -> Inequality.exact(inequality.terms(), inequality.bound()))
        .toList();
  }

  /** Prim's algorithm, by shared variables and then inequalities. Reorders, parents first. */
  private int[] spanningTree(List<Tuples> relations) {
    int[] parents = new int[relations.size()];
    for (int next = 1; next < relations.size(); next++) {
      long bestScore = -1;
      int best = next;
      for (int candidate = next; candidate < relations.size(); candidate++) {
        for (int parent = 0; parent < next; parent++) {
          long first = relations.get(parent).variables();
          long second = relations.get(candidate).variables();
          long score =
              Long.bitCount(first & second) * (problem.inequalities().size() + 1L)
                  + problem.inequalities().stream()
                      .filter(inequality -> inequality.links(first, second))
                      .count();
          if (score > bestScore) {
            bestScore = score;
            best = candidate;
            parents[next] = parent;
          }
        }
      }
      Collections.swap(relations, next, best);
    }
    return parents;
  }

  private static boolean isJoinTree(List<Tuples> relations, int[] parents) {
    long seen = relations.get(0).variables();
    for (int i = 1; i < relations.size(); i++) {
      if (!Variables.covers(
          relations.get(parents[i]).variables(), relations.get(i).variables() & seen)) {
        return false;
      }
      seen |= relations.get(i).variables();
    }
    return true;
  }

  /** Returns the bound of Atserias, Grohe and Marx, which takes no pass over the data. */
  double coverBound(long bag) {
    double[] log2Sizes =
        problem.factors().stream()
            .mapToDouble(factor -> Math.log(factor.size()) / Math.log(2))
            .toArray();
    return Math.pow(2, EdgeCovers.log2Bound(shape, log2Sizes, bag));
  }

  private record Projection(Tuples tuples, long variables) {}
}
