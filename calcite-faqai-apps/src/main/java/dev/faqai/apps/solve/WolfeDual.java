// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.solve;

import java.util.Arrays;
import org.ojalgo.matrix.store.R064Store;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

/** The quadratic program of a cutting-plane round. It has a variable for each plane. */
final class WolfeDual {
  /** Planes outnumber the coordinates, so their Gram matrix needs this to be definite. */
  private static final double RIDGE = 1e-10;

  private static final double NEGLIGIBLE_MULTIPLIER = 1e-12;

  /** The solver can cycle when planes are nearly equal. */
  private static final int PIVOTS_PER_PLANE = 10;

  private WolfeDual() {}

  /**
   * Returns the convex combination m that minimises {@code |m . slopes|^2 / 2 + m . depths}, whose
   * least value is about {@code expected}. The search starts from the combination {@code start}.
   */
  static double[] solve(double[][] slopes, double[] depths, double expected, double[] start) {
    int count = depths.length;
    // The solver's tolerances are absolute, so each variable is scaled to a unit diagonal.
    double[] units = new double[count];
    Arrays.setAll(units, p -> 1 / Math.sqrt(Vectors.dot(slopes[p], slopes[p]) / expected + 1));
    R064Store gram = R064Store.FACTORY.make(count, count);
    R064Store linear = R064Store.FACTORY.make(count, 1);
    R064Store total = R064Store.FACTORY.make(1, count);
    R064Store negated = R064Store.FACTORY.make(count, count);
    for (int p = 0; p < count; p++) {
      for (int q = 0; q < count; q++) {
        double product = Vectors.dot(slopes[p], slopes[q]) * units[p] * units[q] / expected;
        gram.set(p, q, p == q ? product + RIDGE : product);
      }
      linear.set(p, 0, -depths[p] * units[p] / expected);
      total.set(0, p, units[p]);
      negated.set(p, p, -1.0);
    }
    Optimisation.Options options = new Optimisation.Options();
    options.iterations_abort = PIVOTS_PER_PLANE * count;
    // The dense variant is many times slower from a warm start.
    options.sparse = true;
    double[] scaledStart = new double[count];
    Arrays.setAll(scaledStart, p -> start[p] / units[p]);
    Optimisation.Result result =
        ConvexSolver.newBuilder()
            .objective(gram, linear)
            .equalities(total, R064Store.FACTORY.column(1.0))
            .inequalities(negated, R064Store.FACTORY.make(count, 1))
            .build(options)
            .solve(Optimisation.Result.of(Optimisation.State.FEASIBLE, scaledStart));
    double[] multipliers = new double[count];
    for (int p = 0; p < count; p++) {
      double multiplier = result.doubleValue(p) * units[p];
      multipliers[p] = multiplier > NEGLIGIBLE_MULTIPLIER ? multiplier : 0;
    }
    double sum = Arrays.stream(multipliers).sum();
    Arrays.setAll(multipliers, p -> multipliers[p] / sum);
    // Should the solver give up, this simpler answer still makes the rounds converge.
    double[] simple = towardsNewest(slopes, depths, start);
    return value(slopes, depths, multipliers) <= value(slopes, depths, simple)
        ? multipliers
        : simple;
  }

  static double value(double[][] slopes, double[] depths, double[] multipliers) {
    double[] slope = combine(slopes, multipliers);
    return Vectors.dot(slope, slope) / 2 + Vectors.dot(multipliers, depths);
  }

  static double[] combine(double[][] slopes, double[] multipliers) {
    double[] slope = new double[slopes[0].length];
    for (int p = 0; p < slopes.length; p++) {
      slope = Vectors.plus(slope, multipliers[p], slopes[p]);
    }
    return slope;
  }

  /** Returns the best combination on the line from the start to the last plane alone. */
  private static double[] towardsNewest(double[][] slopes, double[] depths, double[] start) {
    double[] direction = Arrays.stream(start).map(multiplier -> -multiplier).toArray();
    direction[start.length - 1]++;
    double[] change = combine(slopes, direction);
    double fall = -Vectors.dot(combine(slopes, start), change) - Vectors.dot(direction, depths);
    double share = fall <= 0 ? 0 : Math.min(1, fall / Vectors.dot(change, change));
    return Vectors.plus(start, share, direction);
  }
}
