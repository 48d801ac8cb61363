// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.IntList;
import dev.faqai.runtime.column.Sides;
import dev.faqai.runtime.exec.Execution;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Lists the points of a key whose sides of some inequalities are within given limits, without
 * looking at most of the others. Queries may run on several threads.
 */
@API(status = API.Status.INTERNAL)
@FunctionalInterface
public interface RangeReporter {
  /** Appends the matching rows. */
  void report(int key, long[] limits, IntList matches);

  /** Indexes {@code size} points with the given keys, or one key if null, by at least one side. */
  static RangeReporter of(
      Execution execution, int size, int @Nullable [] keys, int keyCount, List<Sides.Side> sides) {
    Keyed points = new Keyed(size, keys, keyCount);
    if (sides.stream().map(Sides.Side::values).distinct().count() > 1) {
      execution.counters().countKernel("kd-tree reporting");
      return new KdTree(execution, points.groups(), sides)::report;
    }
    execution.counters().countKernel("sorted reporting");
    SortedPoints axis = SortedPoints.sort(execution, points, sides.get(0).values());
    int[] signs = sides.stream().mapToInt(Sides.Side::sign).toArray();
    int[] starts = axis.groups().starts();
    int[] rows = axis.groups().rows();
    return (key, limits, matches) -> {
      int low = starts[key];
      int high = starts[key + 1];
      for (int side = 0; side < signs.length; side++) {
        if (signs[side] > 0) {
          high = Math.min(high, axis.index().cut(key, limits[side]));
        } else {
          low = Math.max(low, axis.index().cut(key, ~limits[side]));
        }
      }
      for (int position = low; position < high; position++) {
        matches.add(rows[position]);
      }
    };
  }
}
