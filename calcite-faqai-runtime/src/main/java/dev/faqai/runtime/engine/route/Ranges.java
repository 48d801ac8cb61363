// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Cuts one of two inputs at the quantiles of (hash of the key, first compared value, random
 * number). Each of its rows is in one range. A row of the other input goes to the ranges that it
 * matches in part, and is added to the total of those that it matches in full; with one dimension,
 * it matches at most two in part.
 *
 * <p>The key and the value in which a quantile falls get ranges of their own. A frequent key is
 * thereby alone in its ranges, as totals require, and a frequent value is never matched in part.
 *
 * @param bounds ascending; range {@code i} begins at bound {@code i - 1}
 * @param cells the cell of each range
 */
record Ranges(Scheme.Cut cut, Position[] bounds, int[] cells) implements Routing {
  private static final int BEFORE = -1;
  private static final int WITHIN = 0;
  private static final int AFTER = 1;

  /** The quantiles are those of both inputs together, since a task gets rows of both. */
  static Ranges of(Scheme.Cut cut, List<Sample.Drawn> sample, int tasks, SplittableRandom random) {
    TreeMap<Position, Double> weights = new TreeMap<>();
    sample.stream()
        .filter(drawn -> drawn.input() == cut.input() || !drawn.point().matchesNothing())
        .forEach(
            drawn ->
                weights.merge(Position.of(drawn.point(), random), drawn.weight(), Double::sum));
    double share = weights.values().stream().mapToDouble(weight -> weight).sum() / tasks;
    TreeSet<Position> quantiles = new TreeSet<>();
    double below = 0;
    for (Map.Entry<Position, Double> entry : weights.entrySet()) {
      if (quantiles.size() < tasks - 1 && below >= share * (quantiles.size() + 1)) {
        quantiles.add(entry.getKey());
      }
      below += entry.getValue();
    }
    Position[] bounds =
        quantiles.stream()
            .flatMap(Position::withEdges)
            .collect(Collectors.toCollection(TreeSet::new))
            .toArray(Position[]::new);
    int[] cells = new int[bounds.length + 1];
    for (int range = 1; range < cells.length; range++) {
      int previous = cells[range - 1];
      cells[range] =
          quantiles.contains(bounds[range - 1])
              ? Routing.sliceOf(previous) + 1
              : previous + MAX_SLICES;
    }
    return new Ranges(cut, bounds, cells);
  }

  @Override
  public void route(
      int input, Point point, ZoneMaps boxes, SplittableRandom random, Cells targets) {
    if (input == cut.input()) {
      int range = rangeOf(Position.of(point, random));
      boxes.add(range, point);
      targets.send(cells[range]);
      return;
    }
    int last = rangeOf(Position.edge(point.hash(), AFTER));
    for (int range = rangeOf(Position.edge(point.hash(), BEFORE)); range <= last; range++) {
      ZoneMaps.Match match = boxes.match(range, point, cut.comparisons());
      if (match == ZoneMaps.Match.ALL && cut.totals()) {
        targets.addToTotal(cells[range]);
      } else if (match != ZoneMaps.Match.NONE) {
        targets.send(cells[range]);
      }
    }
  }

  private int rangeOf(Position position) {
    int index = Arrays.binarySearch(bounds, position);
    return index >= 0 ? index + 1 : -index - 1;
  }

  /** A place in the order; {@code side} puts it before, among or after the rows of its hash. */
  record Position(long hash, int side, @Nullable Object value, double tie)
      implements Comparable<Position>, Serializable {
    static Position of(Point point, SplittableRandom random) {
      return new Position(
          point.hash(),
          WITHIN,
          point.values().length == 0 ? null : point.values()[0],
          random.nextDouble());
    }

    static Position edge(long hash, int side) {
      return new Position(hash, side, null, 0);
    }

    Stream<Position> withEdges() {
      return Stream.of(
          edge(hash, BEFORE),
          new Position(hash, WITHIN, value, Double.NEGATIVE_INFINITY),
          this,
          new Position(hash, WITHIN, value, Double.POSITIVE_INFINITY),
          edge(hash, AFTER));
    }

    @Override
    public int compareTo(Position other) {
      if (hash != other.hash || side != other.side) {
        return hash != other.hash
            ? Long.compare(hash, other.hash)
            : Integer.compare(side, other.side);
      }
      int order =
          value == null || other.value == null
              ? Boolean.compare(value != null, other.value != null)
              : Point.compare(value, other.value);
      return order != 0 ? order : Double.compare(tie, other.tie);
    }
  }
}
