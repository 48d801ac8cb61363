// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** A uniform sample of the rows of one input that one task has seen, in a reservoir. */
@API(status = API.Status.INTERNAL)
public final class Sample implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int input;
  private final int capacity;
  private final ArrayList<Point> points = new ArrayList<>();
  private long rows;
  private long measuredRows;
  private long measuredBytes;

  public Sample(int input, int capacity) {
    this.input = input;
    this.capacity = capacity;
  }

  /** Counts a row, and asks for its point only if the row is taken. */
  public void offer(SplittableRandom random, Supplier<Point> point) {
    long slot = ++rows <= capacity ? points.size() : random.nextLong(rows);
    if (points.size() < capacity) {
      points.add(point.get());
    } else if (slot < capacity) {
      points.set((int) slot, point.get());
    }
  }

  /** Notes the size of a row that is taken. */
  public void measure(int rowBytes) {
    measuredRows++;
    measuredBytes += rowBytes;
  }

  /** An estimate of the size of all rows that were offered. */
  double bytes() {
    return rows == 0 ? 0 : (double) measuredBytes / measuredRows * rows;
  }

  Stream<Drawn> drawn() {
    double weight = (double) rows / points.size();
    return points.stream().map(point -> new Drawn(input, point, weight));
  }

  /** A point that stands for {@code weight} rows. */
  record Drawn(int input, Point point, double weight) {}
}
