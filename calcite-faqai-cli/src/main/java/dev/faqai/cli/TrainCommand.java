// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.faqai.apps.learn.KMeansTrainer;
import dev.faqai.apps.learn.LinearTrainer;
import dev.faqai.apps.learn.Model;
import dev.faqai.apps.learn.Progress;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.checkerframework.checker.nullness.qual.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Trains a model on the rows of a join, and prints or saves it. */
@Command(
    name = "train",
    description = "Train a model on the rows of a join, without listing them.",
    customSynopsis = "faqai train MODEL --data PATH... --query SQL [--label COL] [OPTIONS]")
final class TrainCommand extends Subcommand {
  private enum Kind {
    HUBER,
    SVR,
    QUANTILE,
    ORDINAL,
    SVM,
    KMEANS
  }

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "huber, svr, quantile, ordinal, svm or kmeans.")
  private Kind kind = Kind.HUBER;

  @Mixin private QueryOptions query = new QueryOptions();

  @Option(
      names = "--label",
      paramLabel = "COL",
      order = 2,
      description = "The column to predict; all others are features. Default: label.")
  private @Nullable String label;

  @Option(
      names = "--lambda",
      paramLabel = "L",
      order = 3,
      description = "The penalty on the weights. Default: 0.0001 for svm and ordinal, else 0.")
  private @Nullable Double lambda;

  @Option(
      names = "--delta",
      paramLabel = "D",
      order = 4,
      description = "For huber, the residual from which the loss is linear. Default: 1.")
  private @Nullable Double delta;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      order = 4,
      description = "For svr, the residual that costs nothing. Default: 0.1.")
  private @Nullable Double epsilon;

  @Option(
      names = "--quantile",
      paramLabel = "Q",
      order = 4,
      description = "For quantile, the one to predict. Default: 0.5.")
  private @Nullable Double quantile;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      order = 5,
      description = "subgradient (default) or cutting-plane.")
  private @Nullable String solver;

  @Option(
      names = "--k",
      paramLabel = "K",
      order = 6,
      description = "For kmeans, the number of clusters.")
  private @Nullable Integer clusters;

  @Option(
      names = "--seed",
      paramLabel = "S",
      order = 7,
      description = "Seeds the start of kmeans; the other models need none. Default: 0.")
  private long seed;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      order = 8,
      description = "When to stop. Default: 1e-4 for kmeans, else 1e-6.")
  private @Nullable Double tolerance;

  @Option(
      names = "--max-iterations",
      paramLabel = "N",
      order = 9,
      description = "Default: 300 for kmeans, else 5000.")
  private @Nullable Integer maxIterations;

  @Option(
      names = {"-f", "--format"},
      paramLabel = "text|json|sql",
      order = 10,
      description = "Default: json with --output, which saves the model, else text.")
  private @Nullable ModelFormat format;

  @Mixin private OutputOptions output = new OutputOptions();
  @Mixin private DataOptions data = new DataOptions();

  @Spec private @Nullable CommandSpec spec;

  private interface Trainer {
    Model train(Connection connection, String sql) throws SQLException;
  }

  @Override
  void run(Console console) throws SQLException, IOException {
    AtomicReference<String> activity = new AtomicReference<>("Loading");
    Trainer trainer =
        trainer(
            (iterations, objective) ->
                activity.set(
                    String.format(
                        Locale.ROOT, "Iteration %d, objective %.8g", iterations, objective)));
    ModelFormat chosen =
        format != null
            ? format
            : output.hasExtension("sql")
                ? ModelFormat.SQL
                : isGiven("--output") ? ModelFormat.JSON : ModelFormat.TEXT;
    CommandConnection database = data.open(console);
    output.write(
        console,
        out ->
            query.run(
                database,
                (connection, sql) -> {
                  Model model;
                  try (Console.Scope unused =
                      console.progress(() -> String.valueOf(activity.get()))) {
                    model = trainer.train(connection, sql);
                  }
                  remark(model, console);
                  out.write(chosen.write(model) + "\n");
                }));
  }

  private boolean isGiven(String option) {
    return requireNonNull(spec).commandLine().getParseResult().hasMatchedOption(option);
  }

  private Trainer trainer(Progress progress) {
    onlyFor(kind == Kind.HUBER, "--delta");
    onlyFor(kind == Kind.SVR, "--epsilon");
    onlyFor(kind == Kind.QUANTILE, "--quantile");
    onlyFor(kind == Kind.KMEANS, "--k");
    onlyFor(kind != Kind.KMEANS, "--label", "--lambda", "--solver");
    try {
      return switch (kind) {
        case HUBER -> linear(LinearTrainer.huber(requireNonNullElse(delta, 1.0)), progress);
        case SVR -> linear(LinearTrainer.svr(requireNonNullElse(epsilon, 0.1)), progress);
        case QUANTILE ->
            linear(LinearTrainer.quantile(requireNonNullElse(quantile, 0.5)), progress);
        case ORDINAL -> linear(LinearTrainer.ordinal(), progress);
        case SVM -> linear(LinearTrainer.svm(), progress);
        case KMEANS -> kMeans(progress);
      };
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(e.getMessage() + ".");
    }
  }

  private void onlyFor(boolean applies, String... options) {
    for (String option : options) {
      if (!applies && isGiven(option)) {
        throw CommandException.usage(
            option + " does not go with " + kind.name().toLowerCase(Locale.ROOT) + ".");
      }
    }
  }

  private Trainer linear(LinearTrainer trainer, Progress progress) {
    Optional.ofNullable(label).ifPresent(trainer::label);
    Optional.ofNullable(lambda).ifPresent(trainer::lambda);
    Optional.ofNullable(tolerance).ifPresent(trainer::tolerance);
    Optional.ofNullable(maxIterations).ifPresent(trainer::maxIterations);
    Optional.ofNullable(solver).map(TrainCommand::solver).ifPresent(trainer::solver);
    return trainer.progress(progress)::train;
  }

  private static LinearTrainer.Solver solver(String name) {
    return switch (name) {
      case "subgradient" -> LinearTrainer.Solver.SUBGRADIENT;
      case "cutting-plane" -> LinearTrainer.Solver.CUTTING_PLANE;
      default ->
          throw CommandException.usage(
              "--solver takes subgradient or cutting-plane, not '" + name + "'.");
    };
  }

  private Trainer kMeans(Progress progress) {
    if (clusters == null) {
      throw CommandException.usage("kmeans needs the number of clusters, as in --k 5.");
    }
    KMeansTrainer trainer = KMeansTrainer.of(clusters).seed(seed).progress(progress);
    Optional.ofNullable(tolerance).ifPresent(trainer::tolerance);
    Optional.ofNullable(maxIterations).ifPresent(trainer::maxIterations);
    return trainer::train;
  }

  private static void remark(Model model, Console console) {
    if (model.skippedRows() > 0) {
      console.say(
          String.format(
              Locale.ROOT,
              "note: skipped %,d of the join's rows, which have a NULL.",
              model.skippedRows()));
    }
    if (!model.converged()) {
      console.say(
          "warning: training did not converge in "
              + model.iterations()
              + " iterations; this is the best model so far. Raise --max-iterations or"
              + " --tolerance.");
    }
  }
}
