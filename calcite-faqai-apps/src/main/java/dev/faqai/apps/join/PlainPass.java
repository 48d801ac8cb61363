// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import dev.faqai.runtime.exec.Execution;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Sums by visiting each row of a join that is small enough to be listed. */
record PlainPass(Execution execution, MaterializedBag join) implements JoinSums {

  @Override
  public double[] degrees(int table) {
    double[] ones = new double[join.size()];
    Arrays.fill(ones, 1);
    return join.sumByRow(table, ones);
  }

  @Override
  public double sum(
      List<Summand> summands, Piecewise function, double[] weights, double[] gradient) {
    begin();
    double[] scores = join.scores(summands, weights);
    double[] slopes = new double[scores.length];
    long[] counts = join.counts();
    double sum = 0;
    for (int tuple = 0; tuple < scores.length; tuple++) {
      double z = scores[tuple];
      Piecewise.Piece piece = function.at(z);
      sum += counts[tuple] * (piece.constant() + z * (piece.slope() + piece.curvature() * z / 2));
      slopes[tuple] = piece.slope() + piece.curvature() * z;
    }
    join.addSums(summands, slopes, gradient);
    return sum;
  }

  @Override
  public void sumByLeast(List<Summand> summands, double[][] weights, double[][] sums) {
    begin();
    int[] winners = new int[join.size()];
    double[] least = join.scores(summands, weights[0]);
    for (int rival = 1; rival < weights.length; rival++) {
      double[] scores = join.scores(summands, weights[rival]);
      for (int tuple = 0; tuple < scores.length; tuple++) {
        if (scores[tuple] < least[tuple]) {
          least[tuple] = scores[tuple];
          winners[tuple] = rival;
        }
      }
    }
    execution.forEach(
        weights.length,
        join.size(),
        winner -> {
          double[] won = new double[winners.length];
          Arrays.setAll(won, tuple -> winners[tuple] == winner ? 1 : 0);
          join.addSums(summands, won, sums[winner]);
        });
  }

  private void begin() {
    execution.checkCancelled();
    execution.counters().countKernel("plain pass");
    execution.counters().countTuples(join.size());
  }

  @Override
  public void sample(List<Summand> summands, Random random, List<double[]> vectors) {
    WeightedSampler sampler = new WeightedSampler(join.size(), tuple -> join.counts()[tuple]);
    for (double[] vector : vectors) {
      join.addTuple(summands, sampler.draw(random, 0, join.size()), vector);
    }
  }
}
