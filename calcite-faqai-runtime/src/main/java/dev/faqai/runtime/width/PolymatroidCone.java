// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.List;

/**
 * The inequalities that define E-polymatroids (Abo Khamis et al., <i>Functional Aggregate Queries
 * with Additive Inequalities</i>, section 3.3): h is monotone, and submodular on each pair of sets
 * whose intersection lies inside an edge of E. One edge over all variables gives polymatroids.
 *
 * <p>A set function is an array indexed by bit mask, with h[0] = 0. Inequalities that are sums of
 * others are left out.
 */
final class PolymatroidCone {
  private PolymatroidCone() {}

  /** The inequality {@code h(union) + h(meet) <= h(left) + h(right)}. */
  record Inequality(int union, int meet, int left, int right) {
    double excess(double[] h) {
      return h[union] + h[meet] - h[left] - h[right];
    }
  }

  static List<Inequality> inequalities(int variables, long[] edges) {
    int all = (1 << variables) - 1;
    List<Inequality> inequalities = new ArrayList<>();
    for (int set = 0; set < all; set++) {
      int outside = all & ~set;
      boolean insideEdge = Families.isInsideAny(set, edges);
      if (insideEdge) {
        addSubmodularity(set, outside, edges, inequalities);
      }
      // Inside an edge, submodularity carries monotonicity down from the top.
      if (!insideEdge || Integer.bitCount(outside) == 1) {
        for (int rest = outside; rest != 0; rest &= rest - 1) {
          inequalities.add(new Inequality(set, 0, set | Integer.lowestOneBit(rest), 0));
        }
      }
    }
    return inequalities;
  }

  private static void addSubmodularity(int meet, int outside, long[] edges, List<Inequality> out) {
    int extensions = 0;
    for (long edge : edges) {
      if (Variables.covers(edge, meet)) {
        extensions |= (int) edge;
      }
    }
    // By the chain rule, a side may be split at any variable that keeps the meet inside an edge.
    List<Integer> sides = new ArrayList<>();
    for (int side = outside; side != 0; side = (side - 1) & outside) {
      if (Integer.bitCount(side) == 1 || (side & extensions) == 0) {
        sides.add(side);
      }
    }
    for (int left : sides) {
      for (int right : sides) {
        if (left < right && (left & right) == 0) {
          out.add(new Inequality(meet | left | right, meet, meet | left, meet | right));
        }
      }
    }
  }
}
