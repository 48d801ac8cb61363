// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;

/**
 * Prefix sums under additions, in the memory of the values and logarithmic time for each operation.
 * Runs that do not start at 0, and subtraction, need an invertible layout.
 */
final class FenwickTree implements PositionTree {
  private final int size;
  private final Weights nodes;

  FenwickTree(Layout layout, int size) {
    this.size = size;
    nodes = new Weights(layout, size + 1);
  }

  @Override
  public void load(int position, Weights source, int row) {
    nodes.copy(position + 1, source, row);
  }

  @Override
  public void build() {
    for (int node = 1; node <= size; node++) {
      int parent = node + (node & -node);
      if (parent <= size) {
        nodes.add(parent, nodes, node);
      }
    }
  }

  @Override
  public void addAt(int position, Weights source, int row) {
    for (int node = position + 1; node <= size; node += node & -node) {
      nodes.add(node, source, row);
    }
  }

  /** With {@code low} and {@code high} swapped, it subtracts the run. */
  @Override
  public void sumInto(int low, int high, Weights target, int row) {
    int plus = high;
    int minus = low;
    while (plus != minus) {
      for (; plus > minus; plus &= plus - 1) {
        target.add(row, nodes, plus);
      }
      for (; minus > plus; minus &= minus - 1) {
        target.subtract(row, nodes, minus);
      }
    }
  }
}
