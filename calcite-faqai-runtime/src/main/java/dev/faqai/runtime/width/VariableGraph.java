// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.List;

/**
 * Which variables of a shape must meet, and what that demands of a bag.
 *
 * <p>Decompositions are built from the root down. The variables that no bag holds yet fall into
 * connected <em>components</em>, each of which gets a subtree of its own. The bag above a component
 * holds all its neighbours, so the subtrees that are possible depend on the component alone.
 */
final class VariableGraph {
  private final long free;
  private final long[] edges;
  private final long[] ligaments;
  private final long[] edgeNeighbours = new long[Long.SIZE];
  private final long[] allNeighbours = new long[Long.SIZE];

  VariableGraph(Shape shape) {
    free = shape.free();
    List<Long> oneBagSets = new ArrayList<>(shape.skeleton());
    oneBagSets.addAll(shape.filters());
    edges = Families.maximal(Longs.toArray(oneBagSets));
    connect(edges, edgeNeighbours);
    List<Long> spanning = new ArrayList<>();
    for (long ligament : shape.ligaments()) {
      if (!isClique(ligament)) {
        spanning.add(ligament);
      }
    }
    ligaments = Families.maximal(Longs.toArray(spanning));
    connect(edges, allNeighbours);
    connect(ligaments, allNeighbours);
  }

  private static void connect(long[] sets, long[] neighbours) {
    for (long set : sets) {
      for (long rest = set; rest != 0; rest &= rest - 1) {
        neighbours[Long.numberOfTrailingZeros(rest)] |= set;
      }
    }
  }

  private static long reach(long set, long[] neighbours) {
    long reached = 0;
    for (long rest = set; rest != 0; rest &= rest - 1) {
      reached |= neighbours[Long.numberOfTrailingZeros(rest)];
    }
    return reached;
  }

  /** Returns the maximal tables and filters: the sets that must lie inside one bag. */
  long[] edges() {
    return edges;
  }

  /** Returns the maximal ligaments, but for those that lie inside one bag anyway. */
  long[] ligaments() {
    return ligaments;
  }

  /** Returns the set with all variables that share a table or filter with it. */
  long edgeNeighbours(long set) {
    return reach(set, edgeNeighbours);
  }

  /**
   * Returns whether each two variables share an edge; if so, every decomposition has such a bag.
   */
  boolean isClique(long set) {
    for (long rest = set; rest != 0; rest &= rest - 1) {
      if (!Variables.covers(edgeNeighbours[Long.numberOfTrailingZeros(rest)], set)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the variables that no edge, ligament or grouping tells apart from the given one. */
  long twins(long variable) {
    long alike = (variable & free) != 0 ? free : ~free;
    return Families.twins(variable, Families.twins(variable, alike, edges), ligaments);
  }

  List<Long> components(long variables) {
    List<Long> components = new ArrayList<>();
    long rest = variables;
    while (rest != 0) {
      long component = 0;
      for (long added = Long.lowestOneBit(rest); added != 0; ) {
        component |= added;
        added = reach(added, allNeighbours) & rest & ~component;
      }
      components.add(component);
      rest &= ~component;
    }
    return components;
  }

  /** Returns the variables that a component's top bag may introduce: free ones come first. */
  long introducible(long component) {
    return (component & free) != 0 ? component & free : component;
  }

  /**
   * Returns the least top bag of a component that introduces the given variables. A ligament that
   * this bag completes is settled against the parent; any other takes its upper variables along.
   */
  long topBag(long component, long introduced) {
    long bag = introduced | (edgeNeighbours(component) & ~component);
    for (long ligament : ligaments) {
      if ((ligament & component & ~introduced) != 0) {
        bag |= ligament & ~component;
      }
    }
    return bag;
  }

  /** Returns the sets whose introduction would let the top bag drop a variable of its parent. */
  List<Long> ligamentRemainders(long component) {
    long kept = component | edgeNeighbours(component);
    List<Long> remainders = new ArrayList<>();
    for (long ligament : ligaments) {
      long remainder = ligament & component;
      if (remainder != 0
          && !Variables.covers(kept, ligament)
          && Variables.covers(introducible(component), remainder)) {
        remainders.add(remainder);
      }
    }
    return remainders;
  }
}
