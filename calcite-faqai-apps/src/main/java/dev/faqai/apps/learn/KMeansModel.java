// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import dev.faqai.apps.solve.Vectors;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** The centers of k clusters, numbered from 0. */
public final class KMeansModel extends Model {
  private final List<double[]> centers;
  private final List<Long> sizes;

  KMeansModel(Encoding encoding, Fit fit, List<double[]> centers, List<Long> sizes) {
    super(encoding, fit);
    this.centers = List.copyOf(centers);
    this.sizes = List.copyOf(sizes);
  }

  @Override
  public String kind() {
    return "kmeans";
  }

  /** Each center by feature name. The features of text are named {@code column=value}. */
  public List<Map<String, Double>> centers() {
    return centers.stream().map(encoding::named).toList();
  }

  /** For each center, the number of rows of the join that are nearest to it. */
  public List<Long> sizes() {
    return sizes;
  }

  /** Returns the number of the nearest center; of equally near ones, the lowest. */
  @Override
  public Integer predict(Map<String, ?> row) {
    double[] point = encoding.encode(row);
    return Collections.min(
        IntStream.range(0, centers.size()).boxed().toList(),
        Comparator.comparingDouble(i -> Vectors.squaredDistance(point, centers.get(i))));
  }

  @Override
  public String toSql() {
    int last = centers.size() - 1;
    StringBuilder sql = new StringBuilder("CASE");
    for (int i = 0; i < last; i++) {
      StringJoiner nearest = new StringJoiner(" AND ", " WHEN ", " THEN " + i);
      for (int later = i + 1; later <= last; later++) {
        nearest.add(bisector(i, later) + " <= 0");
      }
      sql.append(nearest);
    }
    return sql + " WHEN " + bisector(0, last) + " IS NOT NULL THEN " + last + " END";
  }

  /** Returns SQL for a number that is negative on the first center's side. */
  private String bisector(int first, int second) {
    double[] normal = Vectors.plus(centers.get(second), -1, centers.get(first));
    double[] middle = Vectors.plus(centers.get(first), 0.5, normal);
    return "(" + encoding.sumSql(-Vectors.dot(normal, middle), normal) + ")";
  }
}
