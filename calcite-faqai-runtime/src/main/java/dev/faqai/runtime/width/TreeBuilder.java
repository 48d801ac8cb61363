// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.List;

/** Turns what a search found into a {@link Decomposition} without needless bags. */
final class TreeBuilder {
  private final long free;
  private final List<Long> bags = new ArrayList<>();
  private final List<Integer> parents = new ArrayList<>();

  /** Starts from a tree whose root is the empty bag. */
  TreeBuilder(Subtree root, long free) {
    this.free = free;
    add(root, -1);
  }

  private void add(Subtree subtree, int parent) {
    int index = bags.size();
    bags.add(subtree.bag());
    parents.add(parent);
    for (Subtree child : subtree.children()) {
      add(child, index);
    }
  }

  /** Hangs a new variable below the highest bag that holds its neighbours. */
  void addLeaf(long neighbours, long variable) {
    // Parents precede children, so for free neighbours this finds an all-free bag.
    int parent = 0;
    while (!Variables.covers(bags.get(parent), neighbours)) {
      parent++;
    }
    bags.add(neighbours | variable);
    parents.add(parent);
  }

  /** Merges each bag into a child that contains it, which keeps every ligament covered. */
  Decomposition build() {
    List<Long> keptBags = new ArrayList<>(List.of(bags.get(0)));
    List<Integer> keptParents = new ArrayList<>(List.of(-1));
    int[] kept = new int[bags.size()];
    for (int i = 1; i < bags.size(); i++) {
      int parent = kept[parents.get(i)];
      long above = keptBags.get(parent);
      long bag = bags.get(i);
      if (Variables.covers(bag, above) && isAllFree(above) == isAllFree(bag)) {
        keptBags.set(parent, bag);
        kept[i] = parent;
      } else {
        kept[i] = keptBags.size();
        keptBags.add(bag);
        keptParents.add(parent);
      }
    }
    return new Decomposition(keptBags, keptParents);
  }

  private boolean isAllFree(long bag) {
    return free != 0 && Variables.covers(free, bag);
  }
}
