// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Looks for one decomposition in which few edges cover each bag: depth first, narrowest bag first,
 * remembering the components that failed.
 *
 * <p>With a limit of one edge, the search is exact and takes polynomial time. With no limit it is
 * greedy and never backtracks. In between it is a heuristic.
 */
final class BoundedSearch {
  private final VariableGraph graph;
  private final long[] coverEdges;
  private final int limit;
  private final Budget budget;
  private final Map<Long, Subtree> solved = new HashMap<>();
  private final Set<Long> failed = new HashSet<>();

  /** A possible top bag. Among equally narrow ones, that which introduces most goes first. */
  private record Step(long introduced, long bag, int width) implements Comparable<Step> {
    @Override
    public int compareTo(Step other) {
      return width != other.width
          ? Integer.compare(width, other.width)
          : Integer.compare(Long.bitCount(other.introduced), Long.bitCount(introduced));
    }
  }

  BoundedSearch(VariableGraph graph, long[] coverEdges, int limit, Budget budget) {
    this.graph = graph;
    this.coverEdges = coverEdges;
    this.limit = limit;
    this.budget = budget;
  }

  /** Returns a search for the decomposition that has only bags which no decomposition avoids. */
  static BoundedSearch acyclic(VariableGraph graph) {
    return new BoundedSearch(graph, graph.edges(), 1, new Budget(Long.MAX_VALUE));
  }

  /** Returns the bag with subtrees for the given variables, or null if the search finds none. */
  @Nullable Subtree below(long bag, long variables) {
    List<Subtree> children = new ArrayList<>();
    for (long component : graph.components(variables)) {
      Subtree child = decompose(component);
      if (child == null) {
        return null;
      }
      children.add(child);
    }
    return new Subtree(bag, children);
  }

  /** Returns a subtree for a component, or null if the search finds none. */
  @Nullable Subtree decompose(long component) {
    Subtree known = solved.get(component);
    if (known != null || failed.contains(component) || budget.isExhausted()) {
      return known;
    }
    for (Step step : steps(component)) {
      Subtree subtree = below(step.bag(), component & ~step.introduced());
      if (subtree != null) {
        solved.put(component, subtree);
        return subtree;
      }
    }
    failed.add(component);
    return null;
  }

  private List<Step> steps(long component) {
    List<Long> choices = graph.ligamentRemainders(component);
    choices.add(Variables.union(choices));
    for (long edge : coverEdges) {
      choices.add(edge & graph.introducible(component));
    }
    Set<Long> seen = new HashSet<>();
    List<Step> steps = new ArrayList<>();
    for (long introduced : choices) {
      if (introduced != 0 && seen.add(introduced)) {
        long bag = graph.topBag(component, introduced);
        int width = width(bag);
        if (width <= limit) {
          steps.add(new Step(introduced, bag, width));
        }
      }
    }
    Collections.sort(steps);
    return steps;
  }

  /** Returns the most edges that any bag of the tree needs. */
  int width(Subtree tree) {
    int width = width(tree.bag());
    for (Subtree child : tree.children()) {
      width = Math.max(width, width(child));
    }
    return width;
  }

  /** Counts the edges of a greedy cover, giving up once past the limit. */
  private int width(long bag) {
    int count = 0;
    for (long rest = bag; rest != 0 && count <= limit; count++) {
      long best = 0;
      for (long edge : coverEdges) {
        if (Long.bitCount(edge & rest) > Long.bitCount(best)) {
          best = edge & rest;
        }
      }
      rest &= ~best;
    }
    budget.spend((count + 1L) * coverEdges.length + graph.ligaments().length);
    return count;
  }
}
