// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import org.apiguardian.api.API;

/** One table's share of the columns of a join. A column is the sum of its summands. */
@API(status = API.Status.INTERNAL)
public sealed interface Summand {
  int table();

  /** Adds to each row's score its values times their columns' weights. */
  void addScores(double[] weights, double[] scores);

  /** Adds to each column's sum its values times their rows' weights. */
  void addSums(double[] rowWeights, double[] sums);

  /** Adds one row's values to their columns. */
  void addRow(int row, double[] columns);

  /** A value for each row, in one column. */
  record Dense(int table, int column, double[] values) implements Summand {
    @Override
    public void addScores(double[] weights, double[] scores) {
      double weight = weights[column];
      for (int row = 0; row < values.length; row++) {
        scores[row] += weight * values[row];
      }
    }

    @Override
    public void addSums(double[] rowWeights, double[] sums) {
      double sum = 0;
      for (int row = 0; row < values.length; row++) {
        sum += rowWeights[row] * values[row];
      }
      sums[column] += sum;
    }

    @Override
    public void addRow(int row, double[] columns) {
      columns[column] += values[row];
    }
  }

  /** For each row, the column in which it has a one. */
  record OneHot(int table, int[] hot) implements Summand {
    @Override
    public void addScores(double[] weights, double[] scores) {
      for (int row = 0; row < hot.length; row++) {
        scores[row] += weights[hot[row]];
      }
    }

    @Override
    public void addSums(double[] rowWeights, double[] sums) {
      for (int row = 0; row < hot.length; row++) {
        sums[hot[row]] += rowWeights[row];
      }
    }

    @Override
    public void addRow(int row, double[] columns) {
      columns[hot[row]]++;
    }
  }
}
