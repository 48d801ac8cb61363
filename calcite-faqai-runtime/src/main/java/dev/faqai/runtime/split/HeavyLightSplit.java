// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.List;

/**
 * Divides the values of a key, which is a set of variables, into the listed heavy and the light.
 */
record HeavyLightSplit(Tuples heavyKeys) {
  long key() {
    return heavyKeys.variables();
  }

  boolean divides(long variables) {
    return Variables.covers(variables, key());
  }

  /** Returns the rows on one side, ascending. */
  int[] rows(Execution execution, Tuples tuples, boolean heavy) {
    int[] heavyRows = tuples.rowsMatching(execution, heavyKeys);
    if (heavy) {
      return heavyRows;
    }
    boolean[] isHeavy = new boolean[tuples.size()];
    for (int row : heavyRows) {
      isHeavy[row] = true;
    }
    return Rows.where(tuples.size(), row -> !isHeavy[row]);
  }

  /** Returns the problem with one side of each factor that has the key; itself if none has. */
  Problem side(Execution execution, Problem problem, boolean heavy, SplitBudget budget) {
    List<Factor> factors = new ArrayList<>();
    for (Factor factor : problem.factors()) {
      if (divides(factor.variables())) {
        budget.spend(factor.size());
        factors.add(factor.select(execution, rows(execution, factor.tuples(), heavy)));
      } else {
        factors.add(factor);
      }
    }
    return factors.equals(problem.factors()) ? problem : problem.withFactors(factors);
  }
}
