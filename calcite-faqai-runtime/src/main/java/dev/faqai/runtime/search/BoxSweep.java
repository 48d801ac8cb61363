// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.Weights;

/**
 * Offline semigroup range sums, for the paper's lemma on two bags: n log^(d-1) n time and linear
 * memory. Two dimensions are a sweep along the first with a tree over the second; more are halved
 * along the first, where a box that spans a half loses that dimension (Bentley's multidimensional
 * divide and conquer).
 */
final class BoxSweep {
  private final Execution execution;
  private final Weights weights;
  private final Weights sums;
  private final boolean invertible;

  BoxSweep(Execution execution, Weights weights, Weights sums) {
    this.execution = execution;
    this.weights = weights;
    this.sums = sums;
    invertible = weights.layout().isInvertible();
  }

  /** Adds to each box's sum the weights of the points in it. */
  void solve(Boxes boxes) {
    int size = boxes.points().length;
    if (boxes.count() == 0) {
      return;
    }
    if (size == 1 || (long) size * boxes.count() <= execution.tuning().bruteForcePairs()) {
      testPairs(boxes);
    } else if (boxes.dimensions() == 1) {
      sumRuns(boxes);
    } else if (boxes.dimensions() == 2 && (invertible || boxes.low()[0] == null)) {
      sweep(boxes);
    } else {
      execution.checkCancelled();
      solve(boxes.spanning());
      solve(boxes.slab(0, size / 2));
      solve(boxes.slab(size / 2, size));
    }
  }

  private void testPairs(Boxes boxes) {
    int[] inside = new int[boxes.points().length];
    for (int box = 0; box < boxes.count(); box++) {
      int count = 0;
      for (int point = boxes.low(0, box); point < boxes.high()[0][box]; point++) {
        inside[count++] = point;
      }
      for (int dimension = 1; dimension < boxes.dimensions(); dimension++) {
        int[] ranks = boxes.ranks()[dimension];
        int low = boxes.low(dimension, box);
        int high = boxes.high()[dimension][box];
        int left = 0;
        for (int i = 0; i < count; i++) {
          int rank = ranks[inside[i]];
          inside[left] = inside[i];
          left += ((rank - high) & ~(rank - low)) >>> 31;
        }
        count = left;
      }
      for (int i = 0; i < count; i++) {
        sums.add(boxes.probes()[box], weights, boxes.points()[inside[i]]);
      }
    }
  }

  private void sumRuns(Boxes boxes) {
    int[] points = boxes.points();
    SegmentTree tree = new SegmentTree(weights.layout(), points.length);
    for (int point = 0; point < points.length; point++) {
      tree.load(point, weights, points[point]);
    }
    tree.build();
    for (int box = 0; box < boxes.count(); box++) {
      execution.poll(box + 1);
      tree.sumInto(boxes.low(0, box), boxes.high()[0][box], sums, boxes.probes()[box]);
    }
  }

  private void sweep(Boxes boxes) {
    // Box b ends at event 2b and, unless it starts at 0, starts at event 2b + 1. Each position has
    // a linked list of its events, in which 0 is the end and so an event is stored plus one.
    int[] firstEvent = new int[boxes.points().length + 1];
    int[] nextEvent = new int[2 * boxes.count()];
    int first = firstEvent.length;
    int last = 0;
    for (int event = 0; event < nextEvent.length; event++) {
      int position = (event & 1) == 0 ? boxes.high()[0][event >> 1] : boxes.low(0, event >> 1);
      if (position > 0) {
        nextEvent[event] = firstEvent[position];
        firstEvent[position] = event + 1;
        first = Math.min(first, position);
        last = Math.max(last, position);
      }
    }
    int[] points = boxes.points();
    int[] ranks = boxes.ranks()[1];
    PositionTree tree = PositionTree.of(weights.layout(), points.length, boxes.low()[1] != null);
    if (first > 1) {
      for (int point = 0; point < first - 1; point++) {
        tree.load(ranks[point], weights, points[point]);
      }
      tree.build();
    }
    for (int position = first; position <= last; position++) {
      execution.poll(position);
      tree.addAt(ranks[position - 1], weights, points[position - 1]);
      for (int event = firstEvent[position] - 1; event >= 0; event = nextEvent[event] - 1) {
        int box = event >> 1;
        int low = boxes.low(1, box);
        int high = boxes.high()[1][box];
        boolean ends = (event & 1) == 0;
        tree.sumInto(ends ? low : high, ends ? high : low, sums, boxes.probes()[box]);
      }
    }
  }
}
