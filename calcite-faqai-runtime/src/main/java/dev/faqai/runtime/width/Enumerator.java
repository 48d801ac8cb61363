// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lists the decompositions that no other dominates. One dominates another if each of its bags lies
 * inside a bag of the other.
 *
 * <p>Elimination orders would miss some, such as {a,b}-{c,d} for a ligament over four tables. So
 * this goes from the root down, trying every top bag for every component. It is enough to introduce
 * either one variable with its twins, or just what completes some ligaments: any larger bag can be
 * reached by a chain of such steps, whose other bags it contains.
 */
final class Enumerator {
  /** What creating a subtree costs, in units of one subset test. */
  private static final int STEPS_PER_SUBTREE = 100;

  private final VariableGraph graph;
  private final Budget budget;
  private final BoundedSearch acyclic;
  private final Map<Long, List<Candidate>> solved = new HashMap<>();

  /** A subtree with those of its maximal bags that another decomposition might avoid. */
  private record Candidate(Subtree tree, long[] avoidable) {}

  private Enumerator(VariableGraph graph, Budget budget) {
    this.graph = graph;
    this.budget = budget;
    this.acyclic = new BoundedSearch(graph, graph.edges(), 1, budget);
  }

  /** Returns the trees, each below an empty root, or none if the budget runs out. */
  static List<Subtree> enumerate(Shape shape, Budget budget) {
    List<Subtree> trees = new ArrayList<>();
    for (Candidate candidate :
        new Enumerator(new VariableGraph(shape), budget).below(0, shape.variables())) {
      trees.add(candidate.tree());
    }
    return budget.isExhausted() ? List.of() : trees;
  }

  /** Returns the bag with each combination of subtrees for the given variables. */
  private List<Candidate> below(long bag, long variables) {
    long[] avoidable = graph.isClique(bag) ? new long[0] : new long[] {bag};
    List<Candidate> combinations = List.of(new Candidate(new Subtree(bag, List.of()), avoidable));
    for (long component : graph.components(variables)) {
      List<Candidate> extended = new ArrayList<>();
      for (Candidate child : decompose(component)) {
        for (Candidate parent : combinations) {
          if (!budget.spend(STEPS_PER_SUBTREE)) {
            return List.of();
          }
          extended.add(attach(parent, child));
        }
      }
      combinations = extended;
    }
    return combinations;
  }

  private static Candidate attach(Candidate parent, Candidate child) {
    List<Subtree> children = new ArrayList<>(parent.tree().children());
    children.add(child.tree());
    long[] bags = Longs.concat(parent.avoidable(), child.avoidable());
    return new Candidate(new Subtree(parent.tree().bag(), children), Families.maximal(bags));
  }

  private List<Candidate> decompose(long component) {
    List<Candidate> front = solved.get(component);
    if (front != null) {
      return front;
    }
    front = new ArrayList<>();
    Subtree unbeatable = acyclic.decompose(component);
    if (unbeatable != null) {
      front.add(new Candidate(unbeatable, new long[0]));
    } else {
      for (long introduced : introductions(component)) {
        if (!budget.spend(STEPS_PER_SUBTREE)) {
          break;
        }
        long bag = graph.topBag(component, introduced);
        if (!isBeaten(new long[] {bag}, front)) {
          for (Candidate candidate : below(bag, component & ~introduced)) {
            offer(candidate, front);
          }
        }
      }
    }
    solved.put(component, front);
    return front;
  }

  private Set<Long> introductions(long component) {
    Set<Long> choices = new LinkedHashSet<>();
    long rest = graph.introducible(component);
    if (graph.topBag(component, 0) == 0) {
      // Nothing lies above, so the tree may as well be rooted at any one variable.
      return Set.of(graph.twins(Long.lowestOneBit(rest)));
    }
    for (long remainder : graph.ligamentRemainders(component)) {
      if (!budget.spend((long) STEPS_PER_SUBTREE * choices.size())) {
        return Set.of();
      }
      for (long earlier : Longs.toArray(choices)) {
        choices.add(earlier | remainder);
      }
      choices.add(remainder);
    }
    while (rest != 0) {
      long twins = graph.twins(Long.lowestOneBit(rest));
      choices.add(twins);
      rest &= ~twins;
    }
    return choices;
  }

  private boolean isBeaten(long[] bags, List<Candidate> front) {
    if (!budget.spend((long) front.size() * bags.length)) {
      return true;
    }
    for (Candidate known : front) {
      if (Families.refines(known.avoidable(), bags)) {
        return true;
      }
    }
    return false;
  }

  private void offer(Candidate candidate, List<Candidate> front) {
    if (!isBeaten(candidate.avoidable(), front)) {
      front.removeIf(known -> Families.refines(candidate.avoidable(), known.avoidable()));
      front.add(candidate);
    }
  }
}
