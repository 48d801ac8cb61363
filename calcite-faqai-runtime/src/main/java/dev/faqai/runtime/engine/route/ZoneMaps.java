// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** For each range, the least and greatest values of the rows that the cut input put there. */
@API(status = API.Status.INTERNAL)
public final class ZoneMaps implements Serializable {
  private static final long serialVersionUID = 1L;

  private @Nullable Box[] boxes = {};

  void add(int range, Point point) {
    if (point.matchesNothing()) {
      return;
    }
    if (range >= boxes.length) {
      boxes = Arrays.copyOf(boxes, range + 1);
    }
    Box box = boxes[range];
    if (box == null) {
      box = new Box(point.values().length);
      boxes[range] = box;
    }
    box.include(point);
  }

  /** Adds what another task has seen. */
  public void addAll(ZoneMaps other) {
    for (int range = 0; range < other.boxes.length; range++) {
      Box box = other.boxes[range];
      if (box != null) {
        add(range, new Point(box.leastHash, box.least, box.unbounded));
        add(range, new Point(box.greatestHash, box.greatest, box.unbounded));
      }
    }
  }

  /** Says which rows of a range may match a row of the other input. */
  Match match(int range, Point point, List<Scheme.Comparison> comparisons) {
    Box box = range < boxes.length ? boxes[range] : null;
    if (box == null || point.hash() < box.leastHash || point.hash() > box.greatestHash) {
      return Match.NONE;
    } else if (box.unbounded || point.failed()) {
      return Match.SOME;
    }
    boolean all = box.leastHash == box.greatestHash;
    for (int i = 0; i < comparisons.size(); i++) {
      Scheme.Comparison comparison = comparisons.get(i);
      Object value = point.values()[i];
      Object likeliest = requireNonNull(comparison.below() ? box.least[i] : box.greatest[i]);
      Object unlikeliest = requireNonNull(comparison.below() ? box.greatest[i] : box.least[i]);
      if (value == null || !comparison.holds(likeliest, value)) {
        return Match.NONE;
      }
      all = all && comparison.holds(unlikeliest, value);
    }
    return all ? Match.ALL : Match.SOME;
  }

  /** ALL is of the rows that can match anything, and is said only of a range with one hash. */
  enum Match {
    NONE,
    SOME,
    ALL
  }

  private static final class Box implements Serializable {
    private static final long serialVersionUID = 1L;

    final @Nullable Object[] least;
    final @Nullable Object[] greatest;
    long leastHash = Long.MAX_VALUE;
    long greatestHash = Long.MIN_VALUE;
    boolean unbounded;

    Box(int dimensions) {
      least = new Object[dimensions];
      greatest = new Object[dimensions];
    }

    void include(Point point) {
      leastHash = Math.min(leastHash, point.hash());
      greatestHash = Math.max(greatestHash, point.hash());
      unbounded |= point.failed();
      for (int i = 0; i < least.length && !unbounded; i++) {
        Object value = requireNonNull(point.values()[i]);
        Object low = least[i];
        Object high = greatest[i];
        least[i] = low == null || Point.compare(value, low) < 0 ? value : low;
        greatest[i] = high == null || Point.compare(value, high) > 0 ? value : high;
      }
    }
  }
}
