// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import java.util.Arrays;

/** For each node, the least and the greatest value that conditioning has left it. */
record ValueRanges(int[] least, int[] greatest) {
  static ValueRanges none(int nodes) {
    int[] greatest = new int[nodes];
    Arrays.fill(greatest, Integer.MAX_VALUE - 1);
    return new ValueRanges(new int[nodes], greatest);
  }

  /** Returns the bounds that follow if a node has the given value. */
  ValueRanges given(InequalityGraph graph, int node, int value) {
    ValueRanges tighter = new ValueRanges(least.clone(), greatest.clone());
    for (int other = 0; other < least.length; other++) {
      if (graph.gaps()[node][other] != InequalityGraph.NONE) {
        tighter.least[other] = Math.max(least[other], value + graph.gaps()[node][other]);
      }
      if (graph.gaps()[other][node] != InequalityGraph.NONE) {
        tighter.greatest[other] = Math.min(greatest[other], value - graph.gaps()[other][node]);
      }
    }
    return tighter;
  }

  /** Returns the values of a node that are within its bounds, ascending or descending. */
  Walk walk(InequalityGraph graph, int node, boolean ascending) {
    Presence presence = graph.nodes().get(node);
    int from = presence.positionOf(least[node]);
    int to = Math.max(from, presence.positionOf(greatest[node] + 1));
    return new Walk(presence, ascending ? from : to - 1, to - from, ascending ? 1 : -1);
  }

  /** Some consecutive values of a node, in the order in which they are visited. */
  record Walk(Presence presence, int first, int size, int direction) {
    int value(int step) {
      return presence.values()[first + direction * step];
    }

    double chance(int step) {
      return presence.chances()[first + direction * step];
    }
  }
}
