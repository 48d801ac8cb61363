// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** Hashes on a key that all inputs have, but spreads the frequent keys over a grid. */
record HotKeys(Set<Long> hashes, Grid hot, Grid cold) implements Routing {
  /** A key is hot if it has more than this much of one task's fair share. */
  private static final double HOT_SHARE = 0.5;

  static HotKeys of(Scheme scheme, List<Sample.Drawn> sample, int tasks) {
    double limit = HOT_SHARE * sample.stream().mapToDouble(Sample.Drawn::weight).sum() / tasks;
    Map<Long, Double> rows = new HashMap<>();
    sample.forEach(drawn -> rows.merge(drawn.point().hash(), drawn.weight(), Double::sum));
    rows.values().removeIf(count -> count <= limit);
    double[] sizes = new double[scheme.inputCount()];
    sample.stream()
        .filter(drawn -> rows.containsKey(drawn.point().hash()))
        .forEach(drawn -> sizes[drawn.input()] += drawn.weight());
    return new HotKeys(
        Set.copyOf(rows.keySet()), Grid.best(scheme, 0, sizes, tasks), Grid.hash(scheme, tasks));
  }

  @Override
  public void route(int input, Point point, ZoneMaps boxes, SplittableRandom random, Cells cells) {
    (hashes.contains(point.hash()) ? hot : cold).route(input, point, boxes, random, cells);
  }
}
