// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.List;

/** Finds a few good decompositions of a shape that has too many to list. */
final class GreedyDecomposer {
  /** Different roots give the runtime a choice once it knows the tables' sizes. */
  private static final int MAX_ROOTS = 8;

  /** Steps for each attempt at a narrower decomposition: a millisecond or two. */
  private static final long STEPS_PER_ATTEMPT = 300_000;

  private GreedyDecomposer() {}

  /** Returns at least one tree, each below an empty root. */
  static List<Subtree> decompose(Shape shape) {
    VariableGraph graph = new VariableGraph(shape);
    long[] tables = Families.maximal(Longs.toArray(shape.skeleton()));
    long variables = shape.variables();
    BoundedSearch search =
        new BoundedSearch(graph, tables, Integer.MAX_VALUE, new Budget(Long.MAX_VALUE));
    Subtree best = requireNonNull(search.below(0, variables));
    List<Subtree> trees = new ArrayList<>(List.of(best));

    List<Long> openings = Families.restrict(Longs.asList(tables), graph.introducible(variables));
    long[] roots = Families.maximal(Longs.toArray(openings));
    int rootCount = Math.min(MAX_ROOTS, roots.length);
    for (int i = 0; i < rootCount; i++) {
      long root = roots[i * roots.length / rootCount];
      Subtree rooted = requireNonNull(search.below(root, variables & ~root));
      trees.add(new Subtree(0, List.of(rooted)));
      if (search.width(rooted) < search.width(best)) {
        best = rooted;
      }
    }

    while (best != null && search.width(best) > 1) {
      Budget budget = new Budget(STEPS_PER_ATTEMPT);
      best = new BoundedSearch(graph, tables, search.width(best) - 1, budget).below(0, variables);
      if (best != null) {
        trees.add(best);
      }
    }
    return trees;
  }
}
