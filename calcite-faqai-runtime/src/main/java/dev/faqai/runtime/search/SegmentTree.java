// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;

/**
 * Sums over runs of positions for any semigroup, in twice the memory of the values and logarithmic
 * time for each operation. Position {@code p} is node {@code size + p}; a node's parent is its
 * half.
 *
 * <p>Use it in one of two ways: add at positions and sum runs, or add to runs and then {@link
 * #pushDown}.
 */
final class SegmentTree implements PositionTree {
  private final int size;
  private final Weights nodes;

  SegmentTree(Layout layout, int size) {
    this.size = size;
    nodes = new Weights(layout, Memory.arrayLength(2L * size));
  }

  @Override
  public void load(int position, Weights source, int row) {
    nodes.copy(size + position, source, row);
  }

  @Override
  public void build() {
    for (int node = size - 1; node > 0; node--) {
      nodes.copy(node, nodes, 2 * node);
      nodes.add(node, nodes, 2 * node + 1);
    }
  }

  @Override
  public void addAt(int position, Weights source, int row) {
    for (int node = size + position; node > 0; node >>= 1) {
      nodes.add(node, source, row);
    }
  }

  @Override
  public void sumInto(int low, int high, Weights target, int row) {
    for (int left = size + low, right = size + high; left < right; left >>= 1, right >>= 1) {
      if ((left & 1) == 1) {
        target.add(row, nodes, left++);
      }
      if ((right & 1) == 1) {
        target.add(row, nodes, --right);
      }
    }
  }

  void addToRun(int low, int high, Weights source, int row) {
    for (int left = size + low, right = size + high; left < right; left >>= 1, right >>= 1) {
      if ((left & 1) == 1) {
        nodes.add(left++, source, row);
      }
      if ((right & 1) == 1) {
        nodes.add(--right, source, row);
      }
    }
  }

  /** Writes what each position {@code p} has received to row {@code rows[p]} of the target. */
  void pushDown(Weights target, int[] rows) {
    for (int node = 2; node < 2 * size; node++) {
      nodes.add(node, nodes, node >> 1);
    }
    for (int position = 0; position < size; position++) {
      target.copy(rows[position], nodes, size + position);
    }
  }
}
