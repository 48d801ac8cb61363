// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.Weights;
import java.util.List;

/**
 * Range sums by testing every pair with equal keys, for when those are fewer than a sort's steps.
 */
final class PairScan {
  private PairScan() {}

  static Weights gather(
      Execution execution,
      Keyed points,
      Weights weights,
      Keyed probes,
      List<Constraint> constraints) {
    execution.counters().countKernel("pair scan");
    Weights sums = new Weights(weights.layout(), probes.size());
    Constraint[] tests = constraints.toArray(Constraint[]::new);
    // Only the smaller side is indexed, with linked lists in which a row is stored plus one.
    boolean indexPoints = points.size() <= probes.size();
    Keyed indexed = indexPoints ? points : probes;
    int[] first = new int[indexed.keyCount()];
    int[] next = new int[indexed.size()];
    for (int row = indexed.size() - 1; row >= 0; row--) {
      int key = indexed.key(row);
      if (key >= 0) {
        next[row] = first[key];
        first[key] = row + 1;
      }
    }
    if (indexPoints) {
      execution.forBlocks(
          probes.size(),
          (from, to) -> {
            for (int probe = from; probe < to; probe++) {
              int key = probes.key(probe);
              for (int point = key < 0 ? -1 : first[key] - 1; point >= 0; point = next[point] - 1) {
                if (holds(tests, point, probe)) {
                  sums.add(probe, weights, point);
                }
              }
            }
          });
      return sums;
    }
    // Each thread owns a range of keys, and with it their probes' sums.
    int slices = execution.threads();
    execution.forEach(
        slices,
        points.size(),
        slice -> {
          int firstKey = (int) ((long) first.length * slice / slices);
          int endKey = (int) ((long) first.length * (slice + 1) / slices);
          for (int point = 0; point < points.size(); point++) {
            execution.poll(point);
            int key = points.key(point);
            if (key >= firstKey && key < endKey) {
              for (int probe = first[key] - 1; probe >= 0; probe = next[probe] - 1) {
                if (holds(tests, point, probe)) {
                  sums.add(probe, weights, point);
                }
              }
            }
          }
        });
    return sums;
  }

  private static boolean holds(Constraint[] tests, int point, int probe) {
    for (Constraint test : tests) {
      if (test.point().at(point) > test.limit(probe)) {
        return false;
      }
    }
    return true;
  }
}
