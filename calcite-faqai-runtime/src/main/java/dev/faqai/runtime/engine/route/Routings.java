// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.apiguardian.api.API;

/** Tries each valid routing on the sample, and takes the one whose busiest task has the least. */
@API(status = API.Status.INTERNAL)
public final class Routings {
  /** A more elaborate routing must be this much better, since it was fitted to the same sample. */
  private static final double MARGIN = 0.85;

  /** A task's rows are cheap to read again for each of several slices up to this size. */
  private static final long REREAD_BYTES = 256 << 20;

  private Routings() {}

  public static Routing choose(Scheme scheme, List<Sample> samples, int tasks) {
    Scheme.Cut cut = scheme.cut();
    List<Sample.Drawn> sample =
        samples.stream()
            .flatMap(Sample::drawn)
            .sorted(Comparator.comparing(drawn -> cut != null && drawn.input() != cut.input()))
            .toList();
    List<Routing> candidates = candidates(scheme, sample, tasks);
    Routing best = candidates.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (Routing candidate : candidates) {
      double load = greatestLoad(candidate, sample, tasks);
      if (load < MARGIN * least) {
        best = candidate;
        least = load;
      }
    }
    boolean hashes = scheme.keysAll() && best.equals(candidates.get(0));
    return hashes && samples.stream().mapToDouble(Sample::bytes).sum() / tasks <= REREAD_BYTES
        ? Grid.hash(scheme, Math.min(tasks * Slices.HASHED_PER_SUBTASK, Routing.MAX_SLICES))
        : best;
  }

  /** The simplest comes first. */
  static List<Routing> candidates(Scheme scheme, List<Sample.Drawn> sample, int tasks) {
    double[] sizes = new double[scheme.inputCount()];
    sample.forEach(drawn -> sizes[drawn.input()] += drawn.weight());
    List<Routing> candidates = new ArrayList<>();
    if (scheme.keysAll()) {
      candidates.add(Grid.hash(scheme, tasks));
      candidates.add(HotKeys.of(scheme, sample, tasks));
    } else if (scheme.keyed() != 0) {
      candidates.add(Grid.best(scheme, scheme.keyed(), sizes, tasks));
    }
    candidates.add(Grid.best(scheme, 0, sizes, tasks));
    if (scheme.cut() != null) {
      candidates.add(Ranges.of(scheme.cut(), sample, tasks, new SplittableRandom(0)));
    }
    return candidates;
  }

  private static double greatestLoad(Routing routing, List<Sample.Drawn> sample, int tasks) {
    double[] loads = new double[tasks];
    ZoneMaps boxes = new ZoneMaps();
    SplittableRandom random = new SplittableRandom(1);
    for (Sample.Drawn drawn : sample) {
      routing.route(
          drawn.input(),
          drawn.point(),
          boxes,
          random,
          new Routing.Cells() {
            @Override
            public void send(int cell) {
              loads[Routing.sliceOf(cell)] += drawn.weight();
            }

            @Override
            public void addToTotal(int cell) {
              // A total is one row, however many it stands for.
            }
          });
    }
    return Arrays.stream(loads).max().orElseThrow();
  }
}
