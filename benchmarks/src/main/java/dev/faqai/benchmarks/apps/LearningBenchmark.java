// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks.apps;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import dev.faqai.apps.learn.KMeansModel;
import dev.faqai.apps.learn.KMeansTrainer;
import dev.faqai.apps.learn.LinearModel;
import dev.faqai.apps.learn.LinearTrainer;
import dev.faqai.apps.learn.Model;
import dev.faqai.apps.learn.Progress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Times an iteration of each model beside {@link JoinLoop}, in one JVM. Ours is the median of the
 * later half of a training's iterations. The loop is timed once, warm, at the trained model, and
 * must find the same objective.
 *
 * <p>Arguments choose among the words of the first two columns, as in {@code pair huber kmeans}.
 */
public final class LearningBenchmark {
  private static final int LINEAR_ITERATIONS = 40;
  private static final int LLOYD_STEPS = 5;
  private static final int CLUSTERS = 5;

  private final String name;
  private final Star star;
  private final Connection connection;
  private final List<Long> ticks = new ArrayList<>();

  private LearningBenchmark(String name, Star star, Connection connection) {
    this.name = name;
    this.star = star;
    this.connection = connection;
  }

  public static void main(String[] args) throws SQLException {
    Map<String, Star> stars =
        ImmutableMap.of("pair", new Star(2, 10, 10_000), "star", new Star(3, 8, 500));
    List<String> models = List.of("huber", "svr", "quantile", "ordinal", "svm", "kmeans");
    System.out.println(
        "| Join | Model | Rows | Iteration | Loop | Loop / iteration | Loading and first pass |");
    System.out.println("|---|---|--:|--:|--:|--:|--:|");
    for (String name : chosen(stars.keySet(), args)) {
      try (Connection connection = DriverManager.getConnection("jdbc:faqai:lex=JAVA")) {
        Star star = requireNonNull(stars.get(name));
        star.addTo(connection);
        for (String model : chosen(models, args)) {
          new LearningBenchmark(name, star, connection).run(model);
        }
      }
    }
  }

  private static List<String> chosen(Collection<String> choices, String[] args) {
    List<String> named = choices.stream().filter(List.of(args)::contains).toList();
    return named.isEmpty() ? List.copyOf(choices) : named;
  }

  private void run(String kind) throws SQLException {
    Progress clock = (iterations, objective) -> ticks.add(System.nanoTime());
    if (kind.equals("kmeans")) {
      ticks.add(System.nanoTime());
      KMeansModel model =
          KMeansTrainer.of(CLUSTERS)
              .maxIterations(LLOYD_STEPS)
              .progress(clock)
              .train(connection, star.query());
      double[][] centers =
          model.centers().stream().map(LearningBenchmark::values).toArray(double[][]::new);
      report(model, loop -> loop.kMeans(centers));
      return;
    }
    JoinLoop.Loss loss = JoinLoop.Loss.valueOf(kind.toUpperCase(Locale.ROOT));
    LinearTrainer trainer =
        switch (loss) {
          case HUBER -> LinearTrainer.huber(1);
          case SVR -> LinearTrainer.svr(0.1);
          case QUANTILE -> LinearTrainer.quantile(0.5);
          case ORDINAL -> LinearTrainer.ordinal();
          case SVM -> LinearTrainer.svm();
        };
    // The tolerance is out of reach, so that there are enough iterations to warm up.
    trainer
        .label(loss.label)
        .lambda(0)
        .tolerance(1e-30)
        .maxIterations(LINEAR_ITERATIONS)
        .progress(clock);
    ticks.add(System.nanoTime());
    LinearModel model = trainer.train(connection, star.query(loss.label));
    report(model, loop -> loop.linear(loss, model.intercept(), values(model.weights())));
  }

  private static double[] values(Map<String, Double> named) {
    return named.values().stream().mapToDouble(value -> value).toArray();
  }

  private void report(Model model, Function<JoinLoop, double[]> iteration) {
    long[] later =
        IntStream.range(ticks.size() / 2 + 1, ticks.size())
            .mapToLong(i -> ticks.get(i) - ticks.get(i - 1))
            .sorted()
            .toArray();
    long ours = later[later.length / 2];
    double warm =
        iteration
            .apply(new JoinLoop(new Star(star.features.length, star.keys, star.rowsPerKey / 4)))[0];
    long start = System.nanoTime();
    double objective = iteration.apply(new JoinLoop(star))[0];
    long loop = System.nanoTime() - start;
    checkState(
        warm > 0 && Math.abs(objective - model.objective()) <= 1e-9 * objective,
        "The loop's objective is %s, but the model's is %s",
        objective,
        model.objective());
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %,d | %.1f ms | %.0f ms | %.1f | %.1f s |%n",
        name,
        model.kind(),
        model.rows(),
        ours / 1e6,
        loop / 1e6,
        (double) loop / ours,
        (ticks.get(1) - ticks.get(0)) / 1e9);
  }
}
