// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.List;

/** Removes rows that have no partner in a neighbouring factor. */
final class Semijoins {
  /**
   * Around a cycle, each round may remove just one more row. A sweep up and one down carry a cut to
   * every factor of a path.
   */
  private static final int SWEEPS = 2;

  private Semijoins() {}

  /** Returns a problem with the same answer; the very same one if no row goes. */
  static Problem reduce(Execution execution, Problem problem, SplitBudget budget) {
    List<Factor> factors = new ArrayList<>(problem.factors());
    int count = factors.size();
    // The size of each source when it last reduced each target.
    int[][] reducedAt = new int[count][count];
    for (int step = 0; step < SWEEPS * count; step++) {
      int target = step / count % 2 == 0 ? step % count : count - 1 - step % count;
      for (int source = 0; source < count; source++) {
        Factor factor = factors.get(target);
        Tuples other = factors.get(source).tuples();
        if (source != target
            && (factor.variables() & other.variables()) != 0
            && reducedAt[target][source] != other.size()) {
          reducedAt[target][source] = other.size();
          budget.spend((long) factor.size() + other.size());
          factors.set(
              target, factor.select(execution, factor.tuples().rowsMatching(execution, other)));
        }
      }
    }
    return factors.equals(problem.factors()) ? problem : problem.withFactors(factors);
  }
}
