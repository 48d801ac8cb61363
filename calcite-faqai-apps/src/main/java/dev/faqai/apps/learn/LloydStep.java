// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import dev.faqai.apps.solve.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One step of Lloyd's algorithm over a training set: the paper's section 4.6.
 *
 * @param means the mean of each center's rows; a center without rows stays where it is
 * @param objective the rows' mean squared distance to their centers, before those move
 */
record LloydStep(List<double[]> means, List<Long> sizes, double objective) {
  /**
   * Assigns every row to its nearest center, or to the first of several.
   *
   * @param grandMean the mean of all rows
   * @param variance their mean squared distance to it
   */
  static LloydStep from(
      List<double[]> centers, TrainingSet data, double[] grandMean, double variance) {
    // The square of a row is part of its distance to every center, and what is left is linear.
    double[][] scores = new double[centers.size()][data.width()];
    for (int i = 0; i < scores.length; i++) {
      double[] center = centers.get(i);
      for (int feature = 0; feature < center.length; feature++) {
        scores[i][feature] = -2 * center[feature];
      }
      scores[i][data.one()] = Vectors.dot(center, center);
    }
    double[][] sums = data.sumByLeast(scores);

    List<double[]> means = new ArrayList<>();
    List<Long> sizes = new ArrayList<>();
    double objective = variance;
    for (int i = 0; i < sums.length; i++) {
      double size = sums[i][data.one()];
      double[] center = centers.get(i);
      double[] mean =
          size == 0
              ? center
              : Arrays.stream(sums[i], 0, center.length).map(sum -> sum / size).toArray();
      means.add(mean);
      sizes.add((long) size);
      objective +=
          size
              / data.rows()
              * (Vectors.squaredDistance(mean, center) - Vectors.squaredDistance(mean, grandMean));
    }
    return new LloydStep(means, sizes, Math.max(0, objective));
  }

  /** The greatest squared distance that a center moves. */
  double movement(List<double[]> centers) {
    return IntStream.range(0, centers.size())
        .mapToDouble(i -> Vectors.squaredDistance(means.get(i), centers.get(i)))
        .max()
        .orElseThrow();
  }
}
