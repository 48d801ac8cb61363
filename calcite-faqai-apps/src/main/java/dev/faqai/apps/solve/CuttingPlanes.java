// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Joachims' cutting-plane algorithm, the paper's algorithm 2: each pass finds the most violated
 * constraint, a plane under the loss, and the next point minimises the penalty plus the highest
 * plane, through the Wolfe dual.
 *
 * <p>As printed, the algorithm needs a strong penalty on every coordinate, which a free intercept
 * and unscaled features lack. So a second penalty ties each step to the best point so far. It is
 * lowered until it no longer matters, and does not move the optimum.
 */
@API(status = API.Status.INTERNAL)
public final class CuttingPlanes {
  /** With a tie this weak, the stopping test looks about a hundred units around the point. */
  private static final double LEAST_TIE = 1e-4;

  /** A point becomes the centre if it gains this share of what the planes promised. */
  private static final double SUFFICIENT_SHARE = 0.1;

  private static final double GOOD_SHARE = 0.5;

  /** Planes that bind no more are dropped after this many rounds, which keeps the dual small. */
  private static final int IDLE_ROUNDS = 20;

  private final Search search;
  private final double[] penalties;
  private final List<Plane> planes = new ArrayList<>();
  private Search.Evaluation centre;
  private double tie = 1;

  private CuttingPlanes(Search search) {
    this.search = search;
    penalties = search.penalties();
    centre = search.evaluate(new double[penalties.length]);
    planes.add(new Plane(centre));
    planes.get(0).weigh(1);
  }

  /** Minimises, and returns whether it converged before the evaluations were spent. */
  public static boolean minimise(Search search) {
    return new CuttingPlanes(search).run();
  }

  private boolean run() {
    double promised = 1;
    while (true) {
      double[] step = new double[penalties.length];
      promised = solveRelaxation(step, Math.max(promised, search.negligible()));
      if (promised <= search.negligible()) {
        if (tie <= LEAST_TIE) {
          return true;
        }
        tie = Math.max(LEAST_TIE, tie / 10);
        continue;
      }
      if (search.isSpent()) {
        return false;
      }
      Search.Evaluation trial = search.evaluate(Vectors.plus(centre.point(), 1, step));
      planes.removeIf(plane -> plane.idleRounds > IDLE_ROUNDS);
      planes.add(new Plane(trial));
      double gained = centre.value() - trial.value();
      if (gained >= SUFFICIENT_SHARE * promised) {
        centre = trial;
        if (gained >= GOOD_SHARE * promised) {
          tie = Math.max(LEAST_TIE, tie / 2);
        }
      }
    }
  }

  /**
   * Writes the best step from the centre under the planes so far, and returns the dual's value: an
   * upper bound on the gain of any step, however roughly the dual was solved.
   */
  private double solveRelaxation(double[] step, double expected) {
    int count = planes.size();
    double[] roots = Arrays.stream(penalties).map(penalty -> Math.sqrt(penalty + tie)).toArray();
    double[][] slopes = new double[count][step.length];
    double[] depths = new double[count];
    for (int p = 0; p < count; p++) {
      Search.Evaluation touch = planes.get(p).touch;
      double height = touch.value();
      for (int i = 0; i < step.length; i++) {
        double away = centre.point()[i] - touch.point()[i];
        height += away * (touch.subgradient()[i] + penalties[i] * away / 2);
        slopes[p][i] = (touch.subgradient()[i] + penalties[i] * away) / roots[i];
      }
      depths[p] = Math.max(0, centre.value() - height);
    }
    double[] start = planes.stream().mapToDouble(plane -> plane.multiplier).toArray();
    double[] multipliers = WolfeDual.solve(slopes, depths, expected, start);
    double[] slope = WolfeDual.combine(slopes, multipliers);
    for (int p = 0; p < count; p++) {
      planes.get(p).weigh(multipliers[p]);
    }
    for (int i = 0; i < step.length; i++) {
      step[i] = -slope[i] / roots[i];
    }
    return WolfeDual.value(slopes, depths, multipliers);
  }

  /** The plane that touches the loss at a point. */
  private static final class Plane {
    final Search.Evaluation touch;
    double multiplier;
    int idleRounds;

    Plane(Search.Evaluation touch) {
      this.touch = touch;
    }

    void weigh(double newMultiplier) {
      multiplier = newMultiplier;
      idleRounds = multiplier > 0 ? 0 : idleRounds + 1;
    }
  }
}
