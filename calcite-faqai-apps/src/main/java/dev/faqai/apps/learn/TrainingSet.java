// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static com.google.common.base.Preconditions.checkArgument;

import dev.faqai.apps.join.JoinSums;
import dev.faqai.apps.join.Piecewise;
import dev.faqai.apps.join.Summand;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The rows of a query as vectors, never listed: the features, then a one, then the label.
 *
 * <p>Each column is stored less its origin, a value near its middle, so that sums of large values
 * such as years or timestamps do not cancel.
 *
 * @param parts disjoint joins that together have the rows
 * @param labelSpread how far a typical label is from the middle, or zero if that is unknown
 * @param classes the values of a classifier's label, ascending
 */
record TrainingSet(
    Encoding encoding,
    List<Part> parts,
    long rows,
    long skippedRows,
    double[] origins,
    double labelSpread,
    List<Object> classes) {

  int width() {
    return origins.length;
  }

  int features() {
    return width() - 2;
  }

  int one() {
    return width() - 2;
  }

  int label() {
    return width() - 1;
  }

  /** Returns the mean of {@code function(weights . x)}, and adds its gradient by the weights. */
  double mean(Piecewise function, double[] weights, double[] gradient) {
    double[] sums = new double[width()];
    double sum = 0;
    for (Part part : parts) {
      sum += part.join.sum(part.summands, function, weights, sums);
    }
    Arrays.setAll(gradient, i -> gradient[i] + sums[i] / rows);
    return sum / rows;
  }

  double[] means() {
    double[] means = new double[width()];
    mean(Piecewise.IDENTITY, new double[width()], means);
    return means;
  }

  /** Returns the variance of each feature. */
  double[] variances(double[] means) {
    double[] variances = new double[features()];
    int column = 0;
    for (Input input : encoding.inputs()) {
      for (int end = column + input.features().size(); column < end; column++) {
        variances[column] =
            input.type() == Input.Type.TEXT
                ? means[column] * (1 - means[column])
                : variance(column, means[column], input.name());
      }
    }
    return variances;
  }

  double variance(int column, double mean, String name) {
    double[] deviation = new double[width()];
    deviation[column] = 1;
    deviation[one()] = -mean;
    double variance = 2 * mean(Piecewise.HALF_SQUARE, deviation, new double[width()]);
    checkArgument(
        Double.isFinite(variance),
        "The values of \"%s\" are too large to be squared; scale them down",
        name);
    return Math.max(0, variance);
  }

  /** Returns, for each vector of weights, the sum of the rows on which it gives the least score. */
  double[][] sumByLeast(double[][] weights) {
    double[][] sums = new double[weights.length][width()];
    parts.forEach(part -> part.join.sumByLeast(part.summands, weights, sums));
    return sums;
  }

  /** Returns the features of rows that are drawn uniformly and independently. */
  List<double[]> sample(Random random, int count) {
    List<double[]> vectors = Stream.generate(() -> new double[width()]).limit(count).toList();
    long[] tickets = random.longs(count, 0, rows).sorted().toArray();
    long rowsSoFar = 0;
    int drawn = 0;
    for (Part part : parts) {
      rowsSoFar += part.rows;
      int first = drawn;
      while (drawn < count && tickets[drawn] < rowsSoFar) {
        drawn++;
      }
      part.join.sample(part.summands, random, vectors.subList(first, drawn));
    }
    return vectors.stream().map(vector -> Arrays.copyOf(vector, features())).toList();
  }

  /** One join, with the columns of its tables. */
  record Part(JoinSums join, List<Summand> summands, long rows) {}
}
