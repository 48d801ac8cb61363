// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.IntList;
import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Turns a comparison between two inputs into one between ranks, by evaluating it as written.
 *
 * <p>If an input has one term in it, once, the comparison holds for a prefix of that term's sorted
 * values, whatever the rounding and truncation on the way. Each row of the other input gets the
 * length of its prefix.
 */
final class Cutoffs {
  private final Scope scope;
  private final Selection valid;
  private final Polynomial difference;
  private final Predicate<int[]> holds;
  private final int[] binding = new int[Variables.LIMIT];

  private Cutoffs(Scope scope, Selection valid, Polynomial difference, Predicate<int[]> holds) {
    this.scope = scope;
    this.valid = valid;
    this.difference = difference;
    this.holds = holds;
  }

  /**
   * Returns null if the comparison, whose sides differ by about the polynomial, has no such form.
   */
  static @Nullable Inequality of(
      Scope scope, Selection valid, Formula.Less less, Polynomial difference) {
    List<List<Scalar>> sides =
        List.copyOf(
            less.leaves()
                .filter(Scalar::isTerm)
                .collect(Collectors.groupingBy(Scalar::input, TreeMap::new, Collectors.toList()))
                .values());
    Predicate<List<Scalar>> sortable =
        terms -> terms.size() == 1 && difference.coefficient(terms).signum() != 0;
    if (sides.size() != 2
        || !less.left().isMonotone()
        || !less.right().isMonotone()
        || sides.stream().noneMatch(sortable)) {
      return null;
    }
    int sorted = sortable.test(sides.get(0)) ? 0 : 1;
    List<Scalar> others = sides.get(1 - sorted);
    Cutoffs cutoffs = new Cutoffs(scope, valid, difference, scope.test(less.asWritten()));
    Ranking ranking = cutoffs.rank(sides.get(sorted).get(0));
    return sortable.test(others)
        ? cutoffs.merge(ranking, cutoffs.rank(others.get(0)))
        : cutoffs.search(ranking, others.get(0).input());
  }

  /** Ranks a term's distinct values, from the one for which the comparison holds most often. */
  private Ranking rank(Scalar term) {
    int size = scope.size(term.input());
    int[] keys = new int[size];
    Arrays.setAll(keys, row -> valid.of(term.input()).get(row) ? 0 : -1);
    int sign = difference.coefficient(List.of(term)).signum();
    OrderKeys order = OrderKeys.forComparing(scope.execution(), List.of(scope.column(term)));
    long[] values = Arrays.stream(order.ofRows().get(0), 0, size).map(key -> sign * key).toArray();
    RadixSort.Sorted sorted = RadixSort.sort(scope.execution(), keys, 1, values, size);
    int[] rows = sorted.groups().rows();
    long[] ranks = new long[size];
    IntList examples = new IntList();
    for (int i = 0; i < rows.length; i++) {
      if (i == 0 || sorted.values()[i] != sorted.values()[i - 1]) {
        examples.add(rows[i]);
      }
      ranks[rows[i]] = examples.size() - 1L;
    }
    return new Ranking(term.input(), ranks, examples.toArray());
  }

  private boolean holdsAt(Ranking ranking, int rank) {
    binding[ranking.input] = ranking.examples[rank];
    return holds.test(binding);
  }

  /** With both sides sorted, the prefix only ever shrinks. */
  private Inequality merge(Ranking first, Ranking second) {
    int count = second.examples.length;
    // The low digit keeps distinct values distinct, so that the two ends of a band order alike.
    long[] cuts = new long[Math.max(1, count)];
    int length = first.examples.length;
    for (int rank = 0; rank < count; rank++) {
      scope.execution().poll(rank);
      binding[second.input] = second.examples[rank];
      while (length > 0 && !holdsAt(first, length - 1)) {
        scope.execution().poll(--length);
      }
      cuts[rank] = (long) length * count - 1 - rank;
    }
    return atMost(
        first,
        Math.max(1, count),
        second.input,
        Arrays.stream(second.ranks).map(rank -> cuts[(int) rank]).toArray());
  }

  private Inequality search(Ranking ranking, int input) {
    long[] cuts = new long[scope.size(input)];
    for (int row : valid.toArray(input)) {
      scope.execution().poll(row);
      binding[input] = row;
      cuts[row] =
          Rows.partitionPoint(0, ranking.examples.length, rank -> holdsAt(ranking, rank)) - 1L;
    }
    return atMost(ranking, 1, input, cuts);
  }

  private static Inequality atMost(Ranking ranking, long factor, int input, long[] cuts) {
    return Inequality.exact(
        List.of(
            new Inequality.Term(ranking.input, ranking.ranks, factor),
            new Inequality.Term(input, cuts, -1)),
        0);
  }

  /** The rank of each row, and a row of each rank. */
  private record Ranking(int input, long[] ranks, int[] examples) {}
}
