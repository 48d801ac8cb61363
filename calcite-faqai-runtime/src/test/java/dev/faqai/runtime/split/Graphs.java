// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.FaqQuery;
import dev.faqai.runtime.Sum;
import dev.faqai.runtime.semiring.Semiring;
import java.util.List;
import java.util.function.LongUnaryOperator;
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

  static List<long[]> edges(int count, LongUnaryOperator source, LongUnaryOperator target) {
    return List.of(
        LongStream.range(0, count).map(source).toArray(),
        LongStream.range(0, count).map(target).toArray());
  }

  static <T> FaqQuery<T> cycle(Semiring<T> semiring, int length, List<long[]> edges) {
    FaqQuery<T> query = FaqQuery.over(semiring);
    for (int i = 0; i < length; i++) {
      query.factor(List.of("x" + i, "x" + (i + 1) % length), edges);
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
