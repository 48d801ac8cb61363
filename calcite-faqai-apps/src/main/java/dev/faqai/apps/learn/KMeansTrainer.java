// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import dev.faqai.apps.solve.Vectors;
import dev.faqai.apps.sql.QueryReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Clusters the rows of a query by exact steps of Lloyd's algorithm.
 *
 * <pre>{@code
 * KMeansModel model = KMeansTrainer.of(5)
 *     .seed(42)
 *     .train(connection, "SELECT h.area, s.rating FROM homes h JOIN schools s USING (town)");
 * }</pre>
 *
 * <p>Every column is a feature, and none is scaled. A row that is equally near to several centers
 * goes to the first, and a center without rows stays where it is. A trainer can be used again, but
 * is not thread-safe.
 */
public final class KMeansTrainer {
  /** A step is k searches in k - 1 dimensions, which is hopeless long before this. */
  private static final int MOST_CLUSTERS = 1000;

  private final int clusters;
  private long seed;
  private List<Map<String, Number>> start = List.of();
  private double tolerance = 1e-4;
  private int maxIterations = 300;
  private Progress progress = (iterations, objective) -> {};

  private KMeansTrainer(int clusters) {
    this.clusters = clusters;
  }

  /** Looks for k clusters. On a join that is too large to list, k should be at most 10. */
  public static KMeansTrainer of(int k) {
    checkArgument(
        k > 0 && k <= MOST_CLUSTERS, "k must be from 1 to %s, but is %s", MOST_CLUSTERS, k);
    return new KMeansTrainer(k);
  }

  /** Seeds the k-means++ start, by default with 0. */
  public KMeansTrainer seed(long value) {
    seed = value;
    return this;
  }

  /** Starts from k given centers, each by feature name as in {@link KMeansModel#centers}. */
  public KMeansTrainer start(List<? extends Map<String, ? extends Number>> centers) {
    checkArgument(
        centers.size() == clusters, "k is %s, but %s centers were given", clusters, centers.size());
    start = centers.stream().<Map<String, Number>>map(ImmutableMap::copyOf).toList();
    return this;
  }

  /**
   * Stops when no center would move by more than this share of the rows' root mean squared distance
   * to their centers; by default 1e-4.
   */
  public KMeansTrainer tolerance(double share) {
    checkArgument(share >= 0 && share < 1, "tolerance must be from 0 to below 1, but is %s", share);
    tolerance = share;
    return this;
  }

  /** Sets how often the centers may move, by default 300 times; 0 returns the start. */
  public KMeansTrainer maxIterations(int count) {
    checkArgument(count >= 0, "maxIterations must be 0 or more, but is %s", count);
    maxIterations = count;
    return this;
  }

  public KMeansTrainer progress(Progress listener) {
    progress = requireNonNull(listener, "listener");
    return this;
  }

  /**
   * Trains on a query over a Calcite connection. Interrupting the thread stops it.
   *
   * @throws SQLException if the query is invalid, or a table cannot be read
   * @throws IllegalArgumentException if the join has fewer than k rows, or a column is no feature
   * @throws FaqAiException if the bags do not fit in memory, or the thread is interrupted
   */
  public KMeansModel train(Connection connection, String query) throws SQLException {
    QueryReader reader = new QueryReader(connection);
    return train(TrainingSetBuilder.load(reader, reader.parse(query), null));
  }

  KMeansModel train(TrainingSet data) {
    checkArgument(
        clusters <= data.rows(),
        "k is %s, but the join has only %s rows; lower k",
        clusters,
        data.rows());
    double[] grandMean = data.means();
    double variance = Arrays.stream(data.variances(grandMean)).sum();
    List<double[]> centers =
        start.isEmpty()
            ? KMeansStart.choose(data, clusters, new Random(seed))
            : shift(start.stream().map(data.encoding()::vector).toList(), -1, data);
    for (int moves = 0; ; moves++) {
      LloydStep step = LloydStep.from(centers, data, grandMean, variance);
      progress.iterated(moves, step.objective());
      boolean converged = step.movement(centers) <= tolerance * tolerance * step.objective();
      if (converged || moves == maxIterations) {
        Fit fit = new Fit(data.rows(), data.skippedRows(), moves, converged, step.objective());
        return new KMeansModel(data.encoding(), fit, shift(centers, 1, data), step.sizes());
      }
      centers = step.means();
    }
  }

  private static List<double[]> shift(List<double[]> centers, int sign, TrainingSet data) {
    return centers.stream().map(center -> Vectors.plus(center, sign, data.origins())).toList();
  }
}
