// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.solve;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** One minimisation: counts the evaluations of an objective, and keeps the best. */
@API(status = API.Status.INTERNAL)
public final class Search {
  /** An objective that falls to zero needs some absolute tolerance. */
  private static final double LEAST_SCALE = 1e-6;

  /** A smaller gain is lost in rounding, so that planes would pile up without ruling it out. */
  private static final double LEAST_GAIN = 1e-13;

  private final Objective objective;
  private final double tolerance;
  private final int mostEvaluations;
  private final Consumer<Search> observer;
  private int evaluations;
  private @Nullable Evaluation best;

  /** Prepares a search, whose observer is called after each evaluation. */
  public Search(
      Objective objective, double tolerance, int mostEvaluations, Consumer<Search> observer) {
    this.objective = objective;
    this.tolerance = tolerance;
    this.mostEvaluations = mostEvaluations;
    this.observer = observer;
  }

  public int evaluations() {
    return evaluations;
  }

  public Evaluation best() {
    return requireNonNull(best);
  }

  double[] penalties() {
    return objective.penalties();
  }

  boolean isSpent() {
    return evaluations >= mostEvaluations;
  }

  /**
   * The gain that is no longer worth having. It is relative to the objective, but not to more than
   * one: gross outliers raise a robust loss by a constant that no step removes.
   */
  double negligible() {
    return Math.max(LEAST_GAIN, tolerance * Math.max(LEAST_SCALE, Math.min(1, best().value)));
  }

  Evaluation evaluate(double[] point) {
    double[] subgradient = new double[point.length];
    double value = objective.loss(point, subgradient);
    double[] penalties = objective.penalties();
    for (int i = 0; i < point.length; i++) {
      value += penalties[i] * point[i] * point[i] / 2;
      subgradient[i] += penalties[i] * point[i];
    }
    Evaluation evaluation = new Evaluation(point, value, subgradient);
    if (best == null || value < best.value) {
      best = evaluation;
    }
    evaluations++;
    observer.accept(this);
    return evaluation;
  }

  /** The objective and a subgradient at a point, penalty included. */
  public record Evaluation(double[] point, double value, double[] subgradient) {}
}
