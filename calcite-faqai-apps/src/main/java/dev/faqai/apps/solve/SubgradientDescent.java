// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.solve;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Random;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Batch subgradient descent with a line search: the paper's algorithm 1, with two departures.
 *
 * <p>Plain subgradient steps need about 1/e^2 passes for an error of e, and stall at a kink. So
 * directions are bent by the BFGS metric, and the line search adds the weak Wolfe condition to
 * Armijo's, which makes each step cross the kinks that the metric must learn. The halvings are
 * capped, because the paper's loop never ends where the subgradient does not descend.
 */
@API(status = API.Status.INTERNAL)
public final class SubgradientDescent {
  private static final double ARMIJO = 1e-4;
  private static final double WOLFE = 0.9;
  private static final int MOST_TRIALS = 40;

  /** Whole-number data puts many rows exactly on a kink at the origin, and none this far off. */
  private static final double JITTER = 1e-3;

  /** Progress is judged over this many steps, and one more for every two coordinates. */
  private static final int LEAST_WINDOW = 10;

  /** A smooth function gets its last digits almost free, so it stops this far below tolerance. */
  private static final double SMOOTH_MARGIN = 1e-5;

  private final Search search;
  private final int dimensions;
  private final Random random = new Random(0);

  private SubgradientDescent(Search search) {
    this.search = search;
    dimensions = search.penalties().length;
  }

  /** Minimises, and returns whether it converged before the evaluations were spent. */
  public static boolean minimise(Search search) {
    return new SubgradientDescent(search).run();
  }

  private boolean run() {
    double[] start = new double[dimensions];
    double reached = Double.POSITIVE_INFINITY;
    while (!search.isSpent()) {
      double[] jitter = random.doubles(dimensions, -JITTER, JITTER).toArray();
      if (descend(search.evaluate(Vectors.plus(start, 1, jitter)))) {
        return true;
      }
      // A failed line search is the optimum only if a fresh start finds nothing better.
      if (!search.isSpent() && reached - search.best().value() <= search.negligible()) {
        return true;
      }
      reached = search.best().value();
      start = search.best().point();
    }
    return false;
  }

  /** Returns true when progress has ended, and false when a line search fails. */
  private boolean descend(Search.Evaluation start) {
    double[][] metric = new double[dimensions][dimensions];
    for (int i = 0; i < dimensions; i++) {
      metric[i][i] = 1;
    }
    Deque<Double> recent = new ArrayDeque<>();
    Search.Evaluation current = start;
    while (true) {
      double[] gradient = current.subgradient();
      double[] ascent = times(metric, gradient);
      double rate = Vectors.dot(gradient, ascent);
      if (Math.max(rate, Vectors.dot(gradient, gradient)) <= SMOOTH_MARGIN * search.negligible()) {
        return true;
      }
      recent.add(current.value());
      if (recent.size() > LEAST_WINDOW + dimensions / 2
          && recent.remove() - current.value() <= search.negligible()) {
        return true;
      }
      Search.Evaluation next = rate > 0 ? lineSearch(current, ascent, rate) : null;
      if (next == null) {
        return false;
      }
      update(
          metric,
          Vectors.plus(next.point(), -1, current.point()),
          Vectors.plus(next.subgradient(), -1, gradient));
      current = next;
    }
  }

  private Search.@Nullable Evaluation lineSearch(
      Search.Evaluation from, double[] ascent, double rate) {
    double tooShort = 0;
    double tooLong = Double.POSITIVE_INFINITY;
    double step = 1;
    for (int trial = 0; trial < MOST_TRIALS && !search.isSpent(); trial++) {
      Search.Evaluation reached = search.evaluate(Vectors.plus(from.point(), -step, ascent));
      double rateThere = Vectors.dot(reached.subgradient(), ascent);
      // By convexity the second test implies the first, and it is immune to rounding in the values.
      boolean falls =
          reached.value() < from.value() - ARMIJO * step * rate || rateThere >= ARMIJO * rate;
      if (!falls) {
        tooLong = step;
      } else if (rateThere > WOLFE * rate) {
        tooShort = step;
      } else {
        return reached;
      }
      step = Double.isFinite(tooLong) ? (tooShort + tooLong) / 2 : 4 * step;
    }
    return null;
  }

  /** The BFGS update of an inverse Hessian, after a step that changed the gradient. */
  private static void update(double[][] metric, double[] step, double[] change) {
    double curvature = Vectors.dot(step, change);
    if (curvature <= 0) {
      return;
    }
    double[] bent = times(metric, change);
    double gain = 1 + Vectors.dot(change, bent) / curvature;
    for (int i = 0; i < step.length; i++) {
      double alongStep = (gain * step[i] - bent[i]) / curvature;
      double alongBent = step[i] / curvature;
      for (int j = 0; j < step.length; j++) {
        metric[i][j] += alongStep * step[j] - alongBent * bent[j];
      }
    }
  }

  private static double[] times(double[][] matrix, double[] vector) {
    return Arrays.stream(matrix).mapToDouble(row -> Vectors.dot(row, vector)).toArray();
  }
}
