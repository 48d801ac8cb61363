// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import com.google.common.primitives.Ints;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.Weights;
import java.util.Arrays;
import java.util.List;

/**
 * The listed join of some tables. A tuple names a row of each table that is read, and stands for a
 * number of equal tuples. The columns' values stay in their tables.
 */
final class MaterializedBag {
  private final Tuples tuples;
  private final long[] counts;
  private final int[] tables;

  /** Takes counted tuples, in which the variables {@code tables} are rows of those tables. */
  MaterializedBag(Execution execution, Factor counted, long tables) {
    tuples = counted.tuples();
    this.tables = Variables.list(tables & tuples.variables());
    Weights weights = counted.laidOut(execution);
    counts = new long[tuples.size()];
    Arrays.setAll(counts, tuple -> weights.get(tuple, 0));
  }

  int size() {
    return counts.length;
  }

  Tuples tuples() {
    return tuples;
  }

  long[] counts() {
    return counts;
  }

  boolean has(int table) {
    return Ints.contains(tables, table);
  }

  /** Returns each tuple's share of {@code weights . x}. */
  double[] scores(List<Summand> summands, double[] weights) {
    double[] scores = new double[size()];
    for (int table : tables) {
      double[] ofRows = new double[tuples.domain(table)];
      for (Summand summand : summands) {
        if (summand.table() == table) {
          summand.addScores(weights, ofRows);
        }
      }
      int[] rows = tuples.column(table);
      for (int tuple = 0; tuple < scores.length; tuple++) {
        scores[tuple] += ofRows[rows[tuple]];
      }
    }
    return scores;
  }

  /** The transpose of {@link #scores}: adds each tuple's share of x, times its count and factor. */
  void addSums(List<Summand> summands, double[] factors, double[] sums) {
    for (int table : tables) {
      double[] ofRows = sumByRow(table, factors);
      for (Summand summand : summands) {
        if (summand.table() == table) {
          summand.addSums(ofRows, sums);
        }
      }
    }
  }

  double[] sumByRow(int table, double[] factors) {
    double[] sums = new double[tuples.domain(table)];
    int[] rows = tuples.column(table);
    for (int tuple = 0; tuple < factors.length; tuple++) {
      sums[rows[tuple]] += counts[tuple] * factors[tuple];
    }
    return sums;
  }

  /** Adds one tuple's share of x to {@code vector}. */
  void addTuple(List<Summand> summands, int tuple, double[] vector) {
    for (Summand summand : summands) {
      if (has(summand.table())) {
        summand.addRow(tuples.code(summand.table(), tuple), vector);
      }
    }
  }
}
