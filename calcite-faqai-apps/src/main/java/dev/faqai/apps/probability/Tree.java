// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The probability of a tree of inequalities, in one pass over each node's sorted values.
 *
 * <p>A subtree matters to its parent only through its best feasible value: the least if it must lie
 * below the parent, the greatest if above. Subtrees share no row, so their best values are
 * independent. A node's best value is then the first one present past the bound that the subtrees
 * on one side set, provided those on the other side allow it. The paper's appendix has the case in
 * which all subtrees lie on the same side; this also takes mixed directions.
 *
 * @param gap how far the parent's value must be beyond this node's
 * @param ascending whether this node lies below its parent, so that its least value is best
 */
record Tree(int node, int gap, boolean ascending, List<Tree> children) {
  static Tree of(InequalityGraph graph, long component) {
    return below(graph, Long.numberOfTrailingZeros(component), component, 0, true);
  }

  private static Tree below(
      InequalityGraph graph, int node, long nodes, int gap, boolean ascending) {
    long rest = nodes & ~Variables.of(node);
    List<Tree> children = new ArrayList<>();
    for (int child : Variables.list(graph.below(node) & rest)) {
      children.add(below(graph, child, rest, graph.gaps()[child][node], true));
    }
    for (int child : Variables.list(graph.above(node) & rest)) {
      children.add(below(graph, child, rest, graph.gaps()[node][child], false));
    }
    return new Tree(node, gap, ascending, children);
  }

  double probability(InequalityGraph graph, ValueRanges bounds) {
    double[] reached = reached(graph, bounds, bounds.walk(graph, node, ascending));
    return reached[reached.length - 1];
  }

  /** Returns, for each number of steps, the probability that the best value is among those. */
  private double[] reached(InequalityGraph graph, ValueRanges bounds, ValueRanges.Walk walk) {
    double[] behind = new double[walk.size()];
    Arrays.fill(behind, 1);
    double[] ahead = behind.clone();
    for (Tree child : children) {
      child.multiply(graph, bounds, walk, child.ascending == ascending ? behind : ahead);
    }
    double[] reached = new double[walk.size() + 1];
    // The probability that the bound from behind is passed, and no value since then is present.
    double waiting = 0;
    for (int step = 0; step < walk.size(); step++) {
      waiting += behind[step] - (step == 0 ? 0 : behind[step - 1]);
      reached[step + 1] = reached[step] + waiting * walk.chance(step) * ahead[step];
      // Arithmetic on subnormal numbers is a hundred times slower.
      waiting = waiting < Double.MIN_NORMAL ? 0 : waiting * (1 - walk.chance(step));
    }
    return reached;
  }

  /**
   * Multiplies each of the parent's steps by the probability that this subtree allows its value.
   */
  private void multiply(
      InequalityGraph graph, ValueRanges bounds, ValueRanges.Walk parent, double[] allowed) {
    ValueRanges.Walk walk = bounds.walk(graph, node, ascending);
    double[] reached = reached(graph, bounds, walk);
    int passed = 0;
    for (int i = 0; i < parent.size(); i++) {
      int step = parent.direction() == walk.direction() ? i : parent.size() - 1 - i;
      int value = parent.value(step);
      while (passed < walk.size() && walk.direction() * (value - walk.value(passed)) >= gap) {
        passed++;
      }
      allowed[step] *= reached[passed];
    }
  }
}
