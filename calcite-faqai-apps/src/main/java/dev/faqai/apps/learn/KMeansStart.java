// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import dev.faqai.apps.solve.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** The k-means++ start of Arthur and Vassilvitskii, on a uniform sample of the join. */
final class KMeansStart {
  /** A cluster with a thousandth of the rows is missed once in 3,000 times. */
  private static final int SAMPLE_ROWS = 8192;

  /** Taking the best of several draws rarely puts two centers into one cluster. */
  private static final int DRAWS = 8;

  private KMeansStart() {}

  /** Returns k rows of the join, which differ if the sample has that many different ones. */
  static List<double[]> choose(TrainingSet data, int k, Random random) {
    List<double[]> sample = data.sample(random, SAMPLE_ROWS);
    List<double[]> centers = new ArrayList<>(List.of(sample.get(random.nextInt(sample.size()))));
    double[] distances = distances(sample, centers.get(0));
    while (centers.size() < k) {
      double[] best = centers.get(0);
      double[] bestDistances = distances;
      double bestCost = Double.POSITIVE_INFINITY;
      for (int draw = 0; draw < DRAWS; draw++) {
        double[] candidate = sample.get(draw(distances, random));
        double[] nearest = distances(sample, candidate);
        double cost = 0;
        for (int i = 0; i < nearest.length; i++) {
          nearest[i] = Math.min(nearest[i], distances[i]);
          cost += nearest[i];
        }
        if (cost < bestCost) {
          best = candidate;
          bestDistances = nearest;
          bestCost = cost;
        }
      }
      centers.add(best);
      distances = bestDistances;
    }
    return centers;
  }

  private static double[] distances(List<double[]> points, double[] center) {
    return points.stream().mapToDouble(point -> Vectors.squaredDistance(point, center)).toArray();
  }

  private static int draw(double[] weights, Random random) {
    double ticket = random.nextDouble() * Arrays.stream(weights).sum();
    int drawn = 0;
    for (double passed = weights[0]; passed <= ticket && drawn + 1 < weights.length; ) {
      passed += weights[++drawn];
    }
    return drawn;
  }
}
