// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Lists;
import dev.faqai.apps.Tables;
import dev.faqai.apps.solve.Vectors;
import dev.faqai.apps.sql.QueryReader;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KMeansTrainerTest {
  private static final Tables TABLES = Samples.tables(5, 24);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1  | SELECT a.v, b.v AS w FROM a, b
          2  | SELECT a.x, a.v, b.v AS w FROM a JOIN b ON a.k = b.k
          4  | SELECT a.v, a.t, b.v - a.x AS w, b.t AS u, b.n FROM a JOIN b ON a.ts <= b.ts
          5  | SELECT a.v, b.v AS w, c.v AS z FROM a, b, c WHERE a.k = b.k AND b.k = c.k
          10 | SELECT a.v, e.v AS w, e.x FROM a JOIN a e ON a.id <> e.id
          3  | SELECT a.v, b.v AS w, b.t FROM a JOIN b ON a.id = b.id
          """)
  void everyStepIsPlainLloyds(int k, String query) throws SQLException {
    TrainingSet data = load(TABLES, query);
    List<double[]> points = points(TABLES, query, data);
    KMeansTrainer trainer = KMeansTrainer.of(k).seed(k).tolerance(0);
    List<double[]> centers = centers(trainer.maxIterations(0).train(data));
    for (double[] center : centers) {
      assertThat(points).anyMatch(point -> Vectors.squaredDistance(point, center) < 1e-20);
    }
    for (int steps = 0; steps < 6; steps++) {
      centers = checkStep(trainer.maxIterations(steps).train(data), points, centers);
    }
    KMeansModel last = trainer.maxIterations(300).train(data);
    assertThat(last.converged()).isTrue();
    checkStep(last, points, checkStep(last, points, centers(last)));
  }

  @Test
  void aTieGoesToTheFirstCenterAndAnEmptyClusterStays() throws SQLException {
    Tables tables = new Tables().add("a", "x INTEGER", 41, x -> Tables.row(x));
    String query = "SELECT a.x, b.x AS y FROM a, a b";
    TrainingSet data = load(tables, query);
    List<Map<String, Integer>> start =
        List.of(
            Map.of("x", 30, "y", 10),
            Map.of("x", 10, "y", 30),
            Map.of("x", 30, "y", 10),
            Map.of("x", 10, "y", 10),
            Map.of("x", 900, "y", 900));
    KMeansTrainer trainer = KMeansTrainer.of(5).start(start);
    KMeansModel first = trainer.maxIterations(0).train(data);
    List<double[]> next = checkStep(first, points(tables, query, data), centers(first));
    assertThat(first.sizes().get(2)).isZero();
    assertThat(centers(trainer.maxIterations(1).train(data))).containsExactlyElementsOf(next);
  }

  @Test
  void theSampleIsUniformOverTheJoin() throws SQLException {
    String query = "SELECT a.x, b.level FROM a, b WHERE a.k = b.k AND a.v <> b.v";
    TrainingSet data = load(TABLES, query);
    int draws = 100_000;
    Map<String, Long> drawn =
        frequencies(
            data.sample(new Random(6), draws).stream()
                .map(point -> Vectors.plus(point, 1, data.origins())));
    Map<String, Long> listed = frequencies(points(TABLES, query, data).stream());
    assertThat(drawn.keySet()).isEqualTo(listed.keySet());
    listed.forEach(
        (point, count) -> {
          double expected = (double) draws * count / data.rows();
          assertThat((double) drawn.get(point))
              .isCloseTo(expected, within(5 * Math.sqrt(expected)));
        });
  }

  @Test
  void theSeedDecidesTheStart() throws SQLException {
    TrainingSet data = load(TABLES, "SELECT a.v, b.v AS w FROM a, b");
    LongFunction<String> start =
        seed -> KMeansTrainer.of(3).seed(seed).maxIterations(0).train(data).toJson();
    assertThat(start.apply(1)).isEqualTo(start.apply(1)).isNotEqualTo(start.apply(2));
  }

  @Test
  void moreClustersThanRowsAreRefused() {
    assertThatThrownBy(() -> KMeansTrainer.of(25).train(TABLES.connection(), "SELECT x FROM a"))
        .hasMessageContaining("only 24 rows");
  }

  /** Checks that a model has the given centers, and returns where plain Lloyd moves them. */
  private static List<double[]> checkStep(
      KMeansModel model, List<double[]> points, List<double[]> centers) {
    List<List<double[]>> clusters =
        centers.stream().<List<double[]>>map(center -> new ArrayList<>()).toList();
    double objective = 0;
    for (double[] point : points) {
      List<Double> distances =
          Lists.transform(centers, center -> Vectors.squaredDistance(point, center));
      clusters.get(distances.indexOf(Collections.min(distances))).add(point);
      objective += Collections.min(distances) / points.size();
    }
    assertThat(model.objective()).isCloseTo(objective, within(1e-9));
    List<double[]> next = new ArrayList<>();
    for (int i = 0; i < centers.size(); i++) {
      List<double[]> cluster = clusters.get(i);
      assertThat(centers(model).get(i)).containsExactly(centers.get(i), within(1e-9));
      assertThat(model.sizes().get(i)).isEqualTo(cluster.size());
      double[] mean = centers.get(i).clone();
      Arrays.setAll(
          mean, j -> cluster.stream().mapToDouble(point -> point[j]).average().orElse(mean[j]));
      next.add(mean);
    }
    return next;
  }

  private static TrainingSet load(Tables tables, String query) throws SQLException {
    QueryReader database = new QueryReader(tables.connection());
    return TrainingSetBuilder.load(database, database.parse(query), null);
  }

  private static List<double[]> points(Tables tables, String query, TrainingSet data)
      throws SQLException {
    List<String> features = data.encoding().features();
    return Samples.complete(tables.list(query)).stream()
        .map(row -> Samples.vector(row, features))
        .toList();
  }

  private static List<double[]> centers(KMeansModel model) {
    return model.centers().stream()
        .map(center -> center.values().stream().mapToDouble(value -> value).toArray())
        .toList();
  }

  private static Map<String, Long> frequencies(Stream<double[]> points) {
    return points.collect(Collectors.groupingBy(Arrays::toString, Collectors.counting()));
  }
}
