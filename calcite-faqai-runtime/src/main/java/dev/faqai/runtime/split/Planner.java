// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.width.Decomposition;
import dev.faqai.runtime.width.Decompositions;
import dev.faqai.runtime.width.Shape;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Decides how to evaluate a problem. The plan does not depend on the number of threads. */
@API(status = API.Status.INTERNAL)
public final class Planner {
  private Planner() {}

  /** Plans a problem none of whose factors is empty. A linear one costs no pass over the data. */
  public static Plan plan(Execution execution, Problem problem) {
    Plan linear = linear(problem);
    if (linear != null) {
      return linear;
    }
    Problem shortened = ComparisonReduction.apply(execution, problem);
    if (shortened.hasEmptyFactor()) {
      return new Plan(List.of(), 0);
    }
    linear = linear(shortened);
    return linear != null
        ? linear
        : Splitter.plan(execution, RowMerging.apply(execution, shortened));
  }

  static Shape shape(Problem problem) {
    return new Shape(
        problem.factors().stream().map(Factor::variables).toList(),
        problem.inequalities().stream().map(Inequality::variables).distinct().toList(),
        problem.filters().stream().map(Condition::variables).distinct().toList(),
        problem.free());
  }

  /** Whether a bag lies inside no table, so that its tuples come from a join. */
  static boolean needsJoin(Shape shape, long bag) {
    return shape.skeleton().stream().noneMatch(edge -> Variables.covers(edge, bag));
  }

  /** Returns a plan none of whose bags needs a join, if there is one. */
  private static @Nullable Plan linear(Problem problem) {
    Shape shape = shape(problem);
    Decomposition narrowest = Decompositions.of(shape).all().get(0);
    return narrowest.bags().stream().anyMatch(bag -> needsJoin(shape, bag))
        ? null
        : new Plan(
            List.of(new PartPlan(problem, narrowest, List.of(), (double) problem.inputRows())), 0);
  }
}
