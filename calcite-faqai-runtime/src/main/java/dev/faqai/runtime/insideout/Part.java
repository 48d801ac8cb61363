// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import com.google.common.collect.Iterators;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.split.PartPlan;
import dev.faqai.runtime.width.Decomposition;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A problem to be evaluated on one decomposition.
 *
 * @param guards see {@link PartPlan}
 */
record Part(
    Execution execution, Problem problem, Decomposition decomposition, List<Tuples> guards) {
  Part(Execution execution, PartPlan plan) {
    this(execution, plan.problem(), plan.decomposition(), plan.guards());
  }

  /**
   * Returns what bounds a bag besides its own factors: the guards, and the paper's indicator
   * projections of the other factors. A projection inside another relation cannot lower the bound.
   */
  List<Tuples> indicators(Bag bag) {
    List<Tuples> indicators =
        guards.stream()
            .filter(guard -> Variables.covers(bag.variables, guard.variables()))
            .collect(Collectors.toCollection(ArrayList::new));
    List<Long> covered =
        Stream.concat(
                bag.factors.stream().map(Factor::variables),
                indicators.stream().map(Tuples::variables))
            .collect(Collectors.toCollection(ArrayList::new));
    for (Factor factor : problem.widestFirst(bag.variables)) {
      long shared = factor.variables() & bag.variables;
      if (covered.stream().noneMatch(other -> Variables.covers(other, shared))) {
        covered.add(shared);
        indicators.add(factor.tuples().project(execution, shared));
      }
    }
    return indicators;
  }

  /** Returns the answer in batches. A tuple of the free variables may come in several of them. */
  Iterator<Factor> evaluate() {
    execution.counters().countPart();
    BagTree tree = new BagTree(problem, decomposition);
    List<Bag> top = tree.top();
    if (top.size() > 1) {
      return new TopJoin(this, top, tree.topInequalities()).list();
    }
    return Iterators.transform(
        new BagStream(this, top.get(0), null, problem.free()),
        batch -> batch.sumOnto(execution, problem.free()));
  }
}
