// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.List;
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
    List<Inequality.Term> terms = new ArrayList<>();
    for (Inequality inequality : problem.inequalities()) {
      terms.addAll(inequality.termsOver(tuples.variables() & ~pinned));
    }
    Factor merged = factor.mergedBy(execution, pinned, terms);
    return new Factor(merged.tuples().knownDistinct(), merged.weights());
  }
}
