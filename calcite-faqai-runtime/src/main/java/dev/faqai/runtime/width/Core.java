// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.List;

/**
 * What is left of a shape once the variables that offer no choice are peeled off.
 *
 * <p>A variable in no ligament whose neighbours all meet each other is best kept in a leaf bag with
 * just those neighbours, as every decomposition has a bag that large. This removes the tables'
 * private variables and the trees of key joins that hang off a cycle.
 */
final class Core {
  private final long free;
  private final List<Leaf> leaves = new ArrayList<>();
  private final Shape shape;

  private record Leaf(long variable, long neighbours) {}

  Core(Shape whole, VariableGraph graph) {
    free = whole.free();
    long inLigaments = Variables.union(Longs.asList(graph.ligaments()));
    long left = whole.variables();
    long untried = left & ~inLigaments;
    while (untried != 0) {
      long variable = Long.lowestOneBit(untried);
      untried &= ~variable;
      long bag = graph.edgeNeighbours(variable) & left;
      if (((variable & free) == 0 || Variables.covers(free, bag)) && graph.isClique(bag)) {
        leaves.add(new Leaf(variable, bag & ~variable));
        left &= ~variable;
        untried |= bag & left & ~inLigaments;
      }
    }
    shape =
        new Shape(
            Families.restrict(whole.skeleton(), left),
            Families.restrict(whole.ligaments(), left),
            Families.restrict(whole.filters(), left),
            free & left);
  }

  Shape shape() {
    return shape;
  }

  /** Extends a decomposition of the core to the whole shape. */
  Decomposition extend(Subtree root) {
    TreeBuilder tree = new TreeBuilder(root, free);
    for (int i = leaves.size() - 1; i >= 0; i--) {
      tree.addLeaf(leaves.get(i).neighbours(), leaves.get(i).variable());
    }
    return tree.build();
  }
}
