// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import java.util.List;
import java.util.Random;
import org.apiguardian.api.API;

/**
 * A join, ready to be summed over many times. Each of its rows is a vector x, the sum of the given
 * summands at the rows of the tables that it joins.
 */
@API(status = API.Status.INTERNAL)
public interface JoinSums {
  /** Returns, for each row of a table that has summands, how many rows of the join it is in. */
  double[] degrees(int table);

  /**
   * Returns the sum of {@code function(weights . x)}, and adds that sum's gradient by the weights
   * to {@code gradient}.
   */
  double sum(List<Summand> summands, Piecewise function, double[] weights, double[] gradient);

  /**
   * Adds each x to {@code sums[i]}, where {@code weights[i] . x} is least; of equals, to the first.
   */
  void sumByLeast(List<Summand> summands, double[][] weights, double[][] sums);

  /** Adds to each of {@code vectors} an x drawn uniformly and independently. */
  void sample(List<Summand> summands, Random random, List<double[]> vectors);
}
