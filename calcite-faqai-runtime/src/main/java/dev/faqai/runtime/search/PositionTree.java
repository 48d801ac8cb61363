// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;

/** Sums over runs of positions, under additions at single positions. */
sealed interface PositionTree permits FenwickTree, SegmentTree {
  /**
   * Returns the cheaper tree that can sum prefixes or, if {@code anyRun}, runs that start later.
   */
  static PositionTree of(Layout layout, int size, boolean anyRun) {
    return layout.isInvertible() || !anyRun
        ? new FenwickTree(layout, size)
        : new SegmentTree(layout, size);
  }

  /** Sets a position without updating its ancestors; {@link #build} does that for all. */
  void load(int position, Weights source, int row);

  void build();

  void addAt(int position, Weights source, int row);

  /** Adds the positions from {@code low} to {@code high} to a row of {@code target}. */
  void sumInto(int low, int high, Weights target, int row);
}
