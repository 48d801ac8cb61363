// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import java.util.stream.IntStream;

/**
 * Merges the tuples of a factor that no condition can tell apart. One pass over the inputs is cheap
 * beside a bag that multiplies them, where few distinct values shrink the bag many times.
 */
final class RowMerging {
  private RowMerging() {}

  static Problem apply(Execution execution, Problem problem) {
    return problem.withFactors(
        IntStream.range(0, problem.factors().size())
            .mapToObj(index -> merge(execution, problem, index))
            .toList());
  }

  private static Factor merge(Execution execution, Problem problem, int position) {
    long pinned = problem.variablesSeenBeyond(position);
    long compared = 0;
    for (Inequality inequality : problem.inequalities()) {
      pinned |= inequality.slack() > 0 ? inequality.variables() : 0;
      compared |= inequality.variables();
    }
    Factor whole = problem.factors().get(position);
    Tuples tuples = whole.tuples().keep(pinned | compared);
    Factor factor = new Factor(tuples, whole.weights());
    if (tuples.isDistinctOn(pinned)) {
      return factor;
    }
    KeyIndex index = new KeyIndex(execution, tuples, tuples.variables() & pinned);
    int[] first = index.firstRows();
    for (Inequality inequality : problem.inequalities()) {
      for (Inequality.Term term : inequality.termsOver(tuples.variables() & ~pinned)) {
        if (first.length < tuples.size()) {
          index = index.refinedBy(tuples.lookUp(execution, term.variable(), term.values()));
          first = index.firstRows();
        }
      }
    }
    return first.length == tuples.size()
        ? new Factor(tuples.knownDistinct(), factor.weights())
        : new Factor(
            tuples.select(execution, first).knownDistinct(),
            index.sumAt(first, factor.laidOut(execution)));
  }
}
