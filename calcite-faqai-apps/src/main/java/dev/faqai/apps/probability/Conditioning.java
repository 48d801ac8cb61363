// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Reduces a graph of inequalities to trees. Of a node with nothing below it only the least present
 * value matters, and of one with nothing above it only the greatest. "That value is x" are disjoint
 * events, each of which removes the node and bounds its neighbours.
 */
final class Conditioning {
  /** Setting up a pass costs as much as visiting this many values. */
  private static final int STEPS_PER_NODE = 16;

  /** After this many plans, the first node that can be removed is taken without comparing. */
  private static final int MOST_PLANS = 10_000;

  private final Execution execution;
  private final InequalityGraph graph;
  private final Map<Long, Plan> plans = new HashMap<>();

  /** Takes a graph without directed cycles. */
  Conditioning(Execution execution, InequalityGraph graph) {
    this.execution = execution;
    this.graph = graph;
  }

  double probability(long budget) {
    List<Plan> parts = plans(graph.all());
    double steps = parts.stream().filter(Split.class::isInstance).mapToDouble(Plan::steps).sum();
    if (steps > (double) budget) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "The inequalities form a cycle, and conditioning on it takes up to %.0f steps, but"
                  + " the budget is %d; raise the budget, filter the tables, or round the compared"
                  + " values",
              steps,
              budget));
    }
    return Math.min(1, product(parts, ValueRanges.none(graph.nodes().size())));
  }

  private List<Plan> plans(long nodes) {
    return graph.components(nodes).stream().map(this::plan).toList();
  }

  private Plan plan(long component) {
    Plan plan = plans.get(component);
    if (plan == null) {
      plan = graph.isTree(component) ? pass(component) : cheapestSplit(component);
      plans.put(component, plan);
    }
    return plan;
  }

  private Plan pass(long component) {
    return new Pass(
        Tree.of(graph, component),
        Arrays.stream(Variables.list(component))
            .mapToDouble(node -> STEPS_PER_NODE + graph.nodes().get(node).size())
            .sum());
  }

  private Plan cheapestSplit(long component) {
    Plan best = null;
    for (int node : Variables.list(component)) {
      boolean lowest = (graph.below(node) & component) == 0;
      boolean highest = (graph.above(node) & component) == 0;
      if ((lowest || highest) && (best == null || plans.size() < MOST_PLANS)) {
        List<Plan> rest = plans(component & ~Variables.of(node));
        double steps =
            graph.nodes().get(node).size() * rest.stream().mapToDouble(Plan::steps).sum();
        if (best == null || steps < best.steps()) {
          best = new Split(node, lowest, rest, steps);
        }
      }
    }
    return requireNonNull(best, "an acyclic graph has a lowest node");
  }

  private double product(List<Plan> independent, ValueRanges bounds) {
    execution.checkCancelled();
    double product = 1;
    for (Plan plan : independent) {
      product *=
          plan instanceof Pass pass
              ? pass.tree.probability(graph, bounds)
              : sum((Split) plan, bounds);
    }
    return product;
  }

  private double sum(Split split, ValueRanges bounds) {
    ValueRanges.Walk walk = bounds.walk(graph, split.node, split.lowest);
    double sum = 0;
    double noneBefore = 1;
    for (int step = 0; step < walk.size() && noneBefore > 0; step++) {
      double rest = product(split.rest, bounds.given(graph, split.node, walk.value(step)));
      sum += noneBefore * walk.chance(step) * rest;
      noneBefore *= 1 - walk.chance(step);
    }
    return sum;
  }

  private sealed interface Plan {
    double steps();
  }

  private record Pass(Tree tree, double steps) implements Plan {}

  private record Split(int node, boolean lowest, List<Plan> rest, double steps) implements Plan {}
}
