// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.FaqQuery;
import dev.faqai.runtime.Sum;
import dev.faqai.runtime.semiring.Semiring;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Binary relations that are hard for paths and cycles, each as a source and a target column. */
final class Graphs {
  private Graphs() {}

  /** (0,0), and (0,i) and (i,0) for each spoke: every decomposition has a quadratic bag. */
  static List<long[]> star(int spokes) {
    return edges(2 * spokes + 1, i -> Math.max(0, i - spokes), i -> Math.max(0, spokes - i));
  }

  /** All pairs below {@code side}. */
  static List<long[]> grid(int side) {
    return edges(side * side, i -> i / side, i -> i % side);
  }

  /** (uv, vw) for all digits u, v and w. */
  static List<long[]> digits(int base) {
    return edges(base * base * base, i -> i / base, i -> i % (base * base));
  }

  /** Each node i has an edge to the nodes {@code i + 1} and {@code i - 2}, around a ring. */
  static List<long[]> ring(int nodes) {
    return edges(2 * nodes, i -> i / 2, i -> (i / 2 + (i % 2 == 0 ? 1 : nodes - 2)) % nodes);
  }

  /**
   * The steps of a cycle that is a union of independent ones, each with about {@code rows} random
   * edges to a step and with layers of rows^0 to rows^1 nodes. No one decomposition suits them all.
   */
  static List<List<long[]>> mixture(int length, int rows, int seed) {
    Random random = new Random(seed);
    int components = 2 * length;
    int[] layers =
        random
            .ints((long) components * length, 0, 7)
            .map(sixths -> (int) Math.pow(rows, sixths / 6.0))
            .toArray();
    IntFunction<LongUnaryOperator> node =
        layer ->
            edge ->
                edge / rows * rows + random.nextInt(layers[(int) (edge / rows) * length + layer]);
    return IntStream.range(0, length)
        .mapToObj(
            step -> edges(components * rows, node.apply(step), node.apply((step + 1) % length)))
        .toList();
  }

  /** Counts closed walks by following all edges from each start. */
  static long closedWalks(List<List<long[]>> steps) {
    int nodes = steps.get(0).get(0).length;
    long total = 0;
    for (long start : Arrays.stream(steps.get(0).get(0)).distinct().toArray()) {
      long[] walks = new long[nodes];
      walks[(int) start] = 1;
      for (List<long[]> step : steps) {
        long[] sources = step.get(0);
        long[] targets = step.get(1);
        long[] longer = new long[nodes];
        for (int edge = 0; edge < sources.length; edge++) {
          longer[(int) targets[edge]] += walks[(int) sources[edge]];
        }
        walks = longer;
      }
      total += walks[(int) start];
    }
    return total;
  }

  static List<long[]> edges(int count, LongUnaryOperator source, LongUnaryOperator target) {
    return List.of(
        LongStream.range(0, count).map(source).toArray(),
        LongStream.range(0, count).map(target).toArray());
  }

  static <T> FaqQuery<T> cycle(Semiring<T> semiring, int length, List<long[]> edges) {
    return cycle(semiring, Collections.nCopies(length, edges));
  }

  static <T> FaqQuery<T> cycle(Semiring<T> semiring, List<List<long[]>> steps) {
    FaqQuery<T> query = FaqQuery.over(semiring);
    for (int i = 0; i < steps.size(); i++) {
      query.factor(List.of("x" + i, "x" + (i + 1) % steps.size()), steps.get(i));
    }
    return query;
  }

  /** The path from x0 whose start is at most its end. */
  static <T> FaqQuery<T> path(Semiring<T> semiring, List<List<long[]>> steps) {
    FaqQuery<T> query = FaqQuery.over(semiring);
    for (int i = 0; i < steps.size(); i++) {
      query.factor(List.of("x" + i, "x" + (i + 1)), steps.get(i));
    }
    return query.atMost(Sum.of("x0").plus(-1, "x" + steps.size()), 0);
  }

  /** A grid between two relations that give each of its nodes {@code side} ends. */
  static <T> FaqQuery<T> gridPath(Semiring<T> semiring, int side) {
    int rows = side * side;
    return path(
        semiring,
        List.of(
            edges(rows, i -> i, i -> i % side), grid(side), edges(rows, i -> i % side, i -> i)));
  }
}
