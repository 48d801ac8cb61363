// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * The relaxed, free-connex tree decompositions of a shape that are worth considering: those for
 * which no other has each of its bags inside one of theirs. Immutable.
 */
@API(status = API.Status.INTERNAL)
public final class Decompositions {
  /** Enough for the 132 decompositions of the 8-cycle; a few milliseconds. */
  static final long PLANNING_STEPS = 1_500_000;

  private static final ShapeCache<Decompositions> CACHE = new ShapeCache<>();

  private final List<Decomposition> all;
  private final boolean complete;

  private Decompositions(List<Decomposition> all, boolean complete) {
    this.all = List.copyOf(all);
    this.complete = complete;
  }

  /**
   * Returns the decompositions of a shape, from a cache if it was seen lately.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public static Decompositions of(Shape shape) {
    Decompositions known = CACHE.get(shape);
    return known != null ? known : CACHE.intern(shape, search(shape, PLANNING_STEPS));
  }

  static Decompositions search(Shape shape, long steps) {
    VariableGraph graph = new VariableGraph(shape);
    Subtree joinTree = BoundedSearch.acyclic(graph).below(0, shape.variables());
    if (joinTree != null) {
      return new Decompositions(List.of(new TreeBuilder(joinTree, shape.free()).build()), true);
    }
    Core core = new Core(shape, graph);
    List<Subtree> trees = Enumerator.enumerate(core.shape(), new Budget(steps));
    boolean complete = !trees.isEmpty();
    List<Decomposition> found = new ArrayList<>();
    for (Subtree tree : complete ? trees : GreedyDecomposer.decompose(core.shape())) {
      found.add(core.extend(tree));
    }
    return new Decompositions(narrowestFirst(shape, undominated(found)), complete);
  }

  private static List<Decomposition> undominated(List<Decomposition> found) {
    long[][] bags = new long[found.size()][];
    for (int i = 0; i < bags.length; i++) {
      bags[i] = Longs.toArray(found.get(i).bags());
    }
    List<Decomposition> kept = new ArrayList<>();
    for (int i = 0; i < bags.length; i++) {
      boolean keep = true;
      for (int j = 0; keep && j < bags.length; j++) {
        keep =
            !Families.refines(bags[j], bags[i]) || (j >= i && Families.refines(bags[i], bags[j]));
      }
      if (keep) {
        kept.add(found.get(i));
      }
    }
    return kept;
  }

  private static List<Decomposition> narrowestFirst(Shape shape, List<Decomposition> found) {
    if (found.size() == 1) {
      return found;
    }
    Map<Long, Double> coverNumbers = new HashMap<>();
    IdentityHashMap<Decomposition, double[]> widestFirst = new IdentityHashMap<>();
    for (Decomposition decomposition : found) {
      double[] widths = new double[decomposition.bags().size()];
      for (int i = 0; i < widths.length; i++) {
        widths[i] =
            coverNumbers.computeIfAbsent(
                decomposition.bags().get(i), bag -> EdgeCovers.number(shape, bag).doubleValue());
      }
      Arrays.sort(widths);
      Collections.reverse(Doubles.asList(widths));
      widestFirst.put(decomposition, widths);
    }
    found.sort((one, other) -> Arrays.compare(widestFirst.get(one), widestFirst.get(other)));
    return found;
  }

  /**
   * Returns at least one decomposition, ordered by widest bag, then by second widest, and so on.
   */
  public List<Decomposition> all() {
    return all;
  }

  /** Returns the maximal sets of variables that lie inside a bag of each of {@link #all}. */
  public long[] sharedSets() {
    long[] shared = {-1};
    for (Decomposition decomposition : all) {
      List<Long> meets = new ArrayList<>();
      for (long set : shared) {
        meets.addAll(Families.restrict(decomposition.bags(), set));
      }
      shared = Families.maximal(Longs.toArray(meets));
    }
    return shared;
  }

  /** Returns false if there were too many to list, so that {@link #all} has only some good ones. */
  public boolean complete() {
    return complete;
  }
}
