// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import com.google.common.collect.Iterables;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The tables of a query, and the inequalities between their values. A set of nodes is a bit mask.
 *
 * @param gaps for two nodes, the least that the second's rank must exceed the first's by: 0 for
 *     {@code <=}, 1 for {@code <}, or {@link #NONE}
 */
record InequalityGraph(List<Presence> nodes, int[][] gaps) {
  static final int NONE = -1;

  static int[][] noGaps(int nodes) {
    int[][] gaps = new int[nodes][nodes];
    Arrays.stream(gaps).forEach(row -> Arrays.fill(row, NONE));
    return gaps;
  }

  long all() {
    return Variables.of(nodes.size()) - 1;
  }

  /** The nodes that must not be less than the given one. */
  long above(int node) {
    return where(other -> gaps[node][other] != NONE);
  }

  long below(int node) {
    return where(other -> gaps[other][node] != NONE);
  }

  private long where(IntPredicate test) {
    return IntStream.range(0, nodes.size()).filter(test).mapToLong(Variables::of).sum();
  }

  /** Returns an equivalent graph without directed cycles, and without edges that others imply. */
  InequalityGraph simplified() {
    int[][] implied = closure();
    List<Integer> leaders = new ArrayList<>();
    List<Presence> merged = new ArrayList<>();
    for (int node = 0; node < nodes.size(); node++) {
      if (implied[node][node] > 0) {
        return new InequalityGraph(List.of(new Presence(new int[0], new double[0])), noGaps(1));
      }
      // The nodes of a cycle of <= must all have the same value.
      int member = node;
      int cycle =
          Iterables.indexOf(
              leaders,
              leader -> implied[leader][member] != NONE && implied[member][leader] != NONE);
      if (cycle < 0) {
        leaders.add(node);
        merged.add(nodes.get(node));
      } else {
        merged.set(cycle, merged.get(cycle).and(nodes.get(node)));
      }
    }
    int[][] needed = noGaps(leaders.size());
    for (int i = 0; i < needed.length; i++) {
      for (int j = 0; j < needed.length; j++) {
        int from = leaders.get(i);
        int to = leaders.get(j);
        boolean redundant =
            leaders.stream()
                .filter(via -> via != from && via != to)
                .anyMatch(via -> chain(implied[from][via], implied[via][to]) >= implied[from][to]);
        needed[i][j] = i == j || redundant ? NONE : implied[from][to];
      }
    }
    return new InequalityGraph(merged, needed);
  }

  /** Floyd and Warshall's algorithm, for the strictest chain between each two nodes. */
  private int[][] closure() {
    int[][] implied = Arrays.stream(gaps).map(int[]::clone).toArray(int[][]::new);
    for (int via = 0; via < implied.length; via++) {
      for (int[] from : implied) {
        for (int to = 0; to < implied.length; to++) {
          from[to] = Math.max(from[to], chain(from[via], implied[via][to]));
        }
      }
    }
    return implied;
  }

  private static int chain(int first, int second) {
    return first == NONE || second == NONE ? NONE : Math.max(first, second);
  }

  /** Splits some nodes into the parts that edges among them connect. */
  List<Long> components(long subset) {
    List<Long> components = new ArrayList<>();
    for (long rest = subset; rest != 0; rest &= ~components.get(components.size() - 1)) {
      long reached = Long.lowestOneBit(rest);
      for (long seen = 0; seen != reached; ) {
        int node = Long.numberOfTrailingZeros(reached & ~seen);
        seen |= Variables.of(node);
        reached |= (above(node) | below(node)) & subset;
      }
      components.add(reached);
    }
    return components;
  }

  boolean isTree(long component) {
    int edges =
        Arrays.stream(Variables.list(component))
            .map(node -> Long.bitCount(above(node) & component))
            .sum();
    return edges < Long.bitCount(component);
  }
}
