// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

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
import java.util.Optional;
import java.util.stream.Stream;

/** Picks the decomposition whose bags are smallest on the data at hand. */
final class Planner {
  /** Each candidate costs a pass over the inputs, so only the narrowest are counted. */
  private static final int CANDIDATES = 16;

  /** Bags no larger than this many times the inputs are not worth another pass to improve on. */
  private static final int NEAR_LINEAR = 2;

  private Planner() {}

  static Shape shape(Problem problem) {
    return new Shape(
        problem.factors().stream().map(Factor::variables).toList(),
        problem.inequalities().stream().map(Inequality::variables).distinct().toList(),
        problem.filters().stream().map(Condition::variables).distinct().toList(),
        problem.free());
  }

  /** Returns a decomposition none of whose bags needs a join, if there is one. */
  static Optional<Decomposition> linear(Shape shape) {
    return Decompositions.of(shape).all().stream()
        .filter(
            decomposition ->
                decomposition.bags().stream()
                    .allMatch(
                        bag ->
                            shape.skeleton().stream()
                                .anyMatch(edge -> Variables.covers(edge, bag))))
        .findFirst();
  }

  /**
   * Counts the bags of the relaxed decompositions, then of the plain ones, and last the whole join.
   * Those are never narrower, but their inequalities thin out the bags, which wins when few pairs
   * match.
   */
  static Choice cheapest(Execution execution, Problem problem, Shape shape) {
    Decomposition wholeJoin = new Decomposition(List.of(shape.variables()), List.of(-1));
    List<Decomposition> candidates =
        Stream.concat(
                Stream.of(shape, shape.unrelaxed())
                    .flatMap(
                        variant -> Decompositions.of(variant).all().stream().limit(CANDIDATES)),
                Stream.of(wholeJoin))
            .distinct()
            .toList();
    BagSizes sizes = new BagSizes(execution, problem, shape);
    Choice best = new Choice(candidates.get(0), Double.POSITIVE_INFINITY);
    for (Decomposition candidate : candidates) {
      double tuples = sizes.total(candidate, best.tuples);
      if (tuples < best.tuples) {
        best = new Choice(candidate, tuples);
      }
      if (best.tuples <= (double) NEAR_LINEAR * problem.inputRows()) {
        break;
      }
    }
    return best;
  }

  /** A decomposition, with an upper bound on the tuples in its bags. */
  record Choice(Decomposition decomposition, double tuples) {}
}
