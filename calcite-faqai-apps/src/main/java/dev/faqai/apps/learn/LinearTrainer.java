// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.faqai.apps.solve.CuttingPlanes;
import dev.faqai.apps.solve.Search;
import dev.faqai.apps.solve.SubgradientDescent;
import dev.faqai.apps.sql.QueryReader;
import java.sql.Connection;
import java.sql.SQLException;
import org.apache.calcite.rel.RelNode;

/**
 * Trains a linear model on the rows of a query. It minimises the mean loss plus lambda / 2 times
 * the sum of the squared weights; the intercept is free.
 *
 * <pre>{@code
 * LinearModel model = LinearTrainer.huber(1.0)
 *     .label("price")
 *     .lambda(0.01)
 *     .train(connection, "SELECT h.area, s.rating, h.price FROM homes h JOIN schools s USING (town)");
 * }</pre>
 *
 * <p>Every column but the label is a feature. A trainer can be used again, but is not thread-safe.
 */
public final class LinearTrainer {
  /** Classes that a plane separates have no single best plane without a penalty. */
  private static final double CLASSIFIER_LAMBDA = 1e-4;

  private final LinearKind kind;
  private final double parameter;
  private String label = "label";
  private double lambda;
  private Solver solver = Solver.SUBGRADIENT;
  private double tolerance = 1e-6;
  private int maxIterations = 5000;
  private Progress progress = (iterations, objective) -> {};

  private LinearTrainer(LinearKind kind, double parameter) {
    this.kind = kind;
    this.parameter = parameter;
    lambda = kind.isClassifier() ? CLASSIFIER_LAMBDA : 0;
  }

  /** Robust regression: a residual r costs r^2 / 2 up to delta, and linearly more beyond. */
  public static LinearTrainer huber(double delta) {
    checkArgument(
        delta > 0 && Double.isFinite(delta * delta), "delta must be above 0, but is %s", delta);
    return new LinearTrainer(LinearKind.HUBER, delta);
  }

  /** Support vector regression: a residual costs what it exceeds epsilon by. */
  public static LinearTrainer svr(double epsilon) {
    checkArgument(
        epsilon >= 0 && Double.isFinite(epsilon), "epsilon must be 0 or more, but is %s", epsilon);
    return new LinearTrainer(LinearKind.SVR, epsilon);
  }

  /** Quantile regression, by the scalene loss; 0.5 gives the median. */
  public static LinearTrainer quantile(double quantile) {
    checkArgument(
        quantile > 0 && quantile < 1, "quantile must be between 0 and 1, but is %s", quantile);
    return new LinearTrainer(LinearKind.QUANTILE, quantile);
  }

  /** Ordinal regression, by the ordinal hinge loss, of a label whose levels are whole numbers. */
  public static LinearTrainer ordinal() {
    return new LinearTrainer(LinearKind.ORDINAL, 0);
  }

  /** A support vector machine, by the hinge loss, for a label with two values. */
  public static LinearTrainer svm() {
    return new LinearTrainer(LinearKind.SVM, 0);
  }

  /** Names the column to predict, by default "label". */
  public LinearTrainer label(String column) {
    label = requireNonNull(column, "column");
    return this;
  }

  /** Sets the penalty: by default 0 for the regressions, and 0.0001 for ordinal and svm. */
  public LinearTrainer lambda(double penalty) {
    checkArgument(
        penalty >= 0 && Double.isFinite(penalty), "lambda must be 0 or more, but is %s", penalty);
    lambda = penalty;
    return this;
  }

  public LinearTrainer solver(Solver method) {
    solver = requireNonNull(method, "method");
    return this;
  }

  /** Sets the relative gain in the objective that is not worth more iterations; by default 1e-6. */
  public LinearTrainer tolerance(double gain) {
    checkArgument(gain > 0 && gain < 1, "tolerance must be between 0 and 1, but is %s", gain);
    tolerance = gain;
    return this;
  }

  /** Sets the most evaluations of the objective and its gradient, by default 5,000. */
  public LinearTrainer maxIterations(int count) {
    checkArgument(count > 0, "maxIterations must be at least 1, but is %s", count);
    maxIterations = count;
    return this;
  }

  public LinearTrainer progress(Progress listener) {
    progress = requireNonNull(listener, "listener");
    return this;
  }

  /**
   * Trains on a query over a Calcite connection. Interrupting the thread stops it.
   *
   * @throws SQLException if the query is invalid, or a table cannot be read
   * @throws IllegalArgumentException if the join is empty, or a column does not suit the model
   * @throws FaqAiException if the bags do not fit in memory, or the thread is interrupted
   */
  public LinearModel train(Connection connection, String query) throws SQLException {
    return train(new QueryReader(connection), query);
  }

  LinearModel train(QueryReader reader, String query) throws SQLException {
    RelNode plan = reader.parse(query);
    Label target = Label.find(plan.getRowType(), label, kind);
    TrainingSet data = TrainingSetBuilder.load(reader, plan, target);
    LinearModel.Task task = new LinearModel.Task(kind, parameter, target.field().getName(), lambda);
    ScaledObjective objective = new ScaledObjective(data, task);
    Search search =
        new Search(
            objective,
            tolerance,
            maxIterations,
            state ->
                progress.iterated(state.evaluations(), objective.unscaled(state.best().value())));
    boolean converged =
        solver == Solver.SUBGRADIENT
            ? SubgradientDescent.minimise(search)
            : CuttingPlanes.minimise(search);
    Search.Evaluation best = search.best();
    double value = objective.unscaled(best.value());
    checkArgument(Double.isFinite(value), "The loss overflows; scale the label \"%s\" down", label);
    return new LinearModel(
        data.encoding(),
        new Fit(data.rows(), data.skippedRows(), search.evaluations(), converged, value),
        task,
        data.classes(),
        objective.intercept(best.point()),
        objective.weights(best.point()));
  }

  /** The ways to minimise. Each serves every loss, and they reach the same optimum. */
  public enum Solver {
    /** Descent along subgradients, with a line search and a quasi-Newton metric. The default. */
    SUBGRADIENT,
    /**
     * Joachims' cutting planes. Each round solves a quadratic program, so it suits few features.
     */
    CUTTING_PLANE
  }
}
