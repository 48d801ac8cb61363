// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Sides;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Shortens the paths between compared tables when the sum is idempotent, after Wang and Yi,
 * <i>Conjunctive Queries with Comparisons</i>.
 *
 * <p>In {@code R(a,b), S(b,c), T(c,d), a <= d}, if R's rows all weigh one then only the least a of
 * each b matters: any other row adds, to some answers, what that one has added already. So a
 * becomes a column of S, and R is gone. In the same way S goes into T, and the query is linear.
 *
 * <p>A factor shrinks to one row for each key if the inequalities that read its own variables are
 * exact and all prefer the same row. It then moves into any factor that has the whole key.
 */
final class ComparisonReduction {
  private ComparisonReduction() {}

  /** Returns a problem with the same answer, perhaps with an empty factor. */
  static Problem apply(Execution execution, Problem problem) {
    if (problem.inequalities().isEmpty() || !problem.layout().isIdempotent()) {
      return problem;
    }
    Problem current = problem;
    for (int leaf = 0; leaf < current.factors().size() && !current.hasEmptyFactor(); leaf++) {
      Problem shorter = absorb(execution, current, leaf);
      if (shorter != null) {
        current = shorter;
        leaf = -1;
      }
    }
    return current;
  }

  /**
   * Returns the problem with a factor shrunk or moved into another, or null if neither is possible.
   */
  private static @Nullable Problem absorb(Execution execution, Problem problem, int position) {
    Factor leaf = problem.factors().get(position);
    long key = leaf.variables() & problem.variablesSeenBeyond(position);
    long own = leaf.variables() & ~key;
    List<Inequality> inside = new ArrayList<>();
    List<Inequality> others = new ArrayList<>();
    for (Inequality inequality : problem.inequalities()) {
      (Variables.covers(leaf.variables(), inequality.variables()) ? inside : others)
          .add(inequality);
    }
    List<Inequality> outward =
        others.stream().filter(each -> (each.variables() & own) != 0).toList();
    List<Inequality.Term> terms = outward.isEmpty() ? List.of() : outward.get(0).termsOver(own);
    if (outward.stream().anyMatch(each -> each.slack() > 0 || !each.termsOver(own).equals(terms))) {
      return null;
    }
    List<Factor> factors = new ArrayList<>(problem.factors());
    factors.remove(position);
    int host = host(factors, key, Variables.union(outward, Inequality::variables));
    Factor ones = host < 0 && terms.isEmpty() ? null : ifAllWeighOne(execution, leaf);
    if (ones == null) {
      return null;
    }
    Tuples rows = ones.where(execution, inside).tuples();
    execution.counters().countTuples(leaf.size());
    KeyIndex index = new KeyIndex(execution, rows, key);
    int[] least = leastRows(execution, rows, index, terms);
    if (host >= 0) {
      long moved = Variables.union(terms, term -> Variables.of(term.variable()));
      factors.set(host, extend(execution, factors.get(host), rows, index, least, moved));
    } else {
      int[] kept = Arrays.stream(least).filter(row -> row >= 0).toArray();
      if (kept.length == leaf.size()) {
        return null;
      }
      Tuples fewer = rows.select(execution, kept).knownDistinct();
      factors.add(position, new Factor(fewer, WeightSource.ones(problem.layout())));
    }
    execution.counters().countKernel("least value along a path");
    return new Problem(factors, others, problem.filters(), problem.free());
  }

  /** Returns the factor with the key that has most of the compared variables, or -1. */
  private static int host(List<Factor> factors, long key, long compared) {
    return IntStream.range(0, factors.size())
        .filter(i -> Variables.covers(factors.get(i).variables(), key))
        .boxed()
        .max(Comparator.comparingInt(i -> Long.bitCount(factors.get(i).variables() & compared)))
        .orElse(-1);
  }

  /** Returns the factor without its zeros if all other rows weigh one, and otherwise null. */
  private static @Nullable Factor ifAllWeighOne(Execution execution, Factor factor) {
    Factor nonZero = new Factor(factor.tuples(), factor.laidOut(execution)).withoutZeros(execution);
    Weights weights = nonZero.laidOut(execution);
    Weights one = WeightSource.ones(weights.layout()).select(execution, null, 1);
    List<Lane> lanes = weights.layout().lanes();
    for (int lane = 0; lane < lanes.size(); lane++) {
      boolean boxed = lanes.get(lane).kind() == Lane.Kind.BOXED;
      for (int row = 0; row < weights.size(); row++) {
        if (boxed
            ? !weights.getBoxed(row, lane).equals(one.getBoxed(0, lane))
            : weights.get(row, lane) != one.get(0, lane)) {
          return null;
        }
      }
    }
    return nonZero;
  }

  /** Gives each host row the moved variables of its partner with the least sum, or drops it. */
  private static Factor extend(
      Execution execution, Factor host, Tuples leaf, KeyIndex index, int[] least, long moved) {
    execution.counters().countTuples(host.size());
    int[] hostKeys = index.find(host.tuples());
    int[] partners = new int[host.size()];
    for (int row = 0; row < partners.length; row++) {
      int hostKey = hostKeys == null ? 0 : hostKeys[row];
      partners[row] = hostKey < 0 ? -1 : least[hostKey];
    }
    int[] matched = Rows.where(partners.length, row -> partners[row] >= 0);
    int[] leafRows = Rows.gather(execution, partners, matched);
    Factor kept = host.select(execution, matched);
    return new Factor(kept.tuples().withColumns(execution, leaf, moved, leafRows), kept.weights());
  }

  /** Returns, for each key, the first row with the least sum of the terms, or -1. */
  private static int[] leastRows(
      Execution execution, Tuples leaf, KeyIndex index, List<Inequality.Term> terms) {
    Sides.Side sums = terms.isEmpty() ? null : new Sides(execution, leaf).of(terms);
    int[] keys = index.keys();
    int[] least = new int[index.count()];
    Arrays.fill(least, -1);
    for (int row = 0; row < leaf.size(); row++) {
      int key = keys == null ? 0 : keys[row];
      if (least[key] < 0 || (sums != null && sums.at(row) < sums.at(least[key]))) {
        least[key] = row;
      }
    }
    return least;
  }
}
