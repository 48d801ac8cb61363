// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import dev.faqai.runtime.width.PolymatroidCone.Inequality;
import java.util.Arrays;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/** The calls into ojAlgo, kept apart so that a query which needs none does not load it. */
final class LinearPrograms {
  private static final double TOLERANCE = 1e-9;

  /** What setting up even the smallest program costs, in steps. */
  private static final long STEPS_PER_PROGRAM = 100_000;

  private LinearPrograms() {}

  /** Returns the cost of the cheapest fractional cover of the variables. */
  static double cover(long[] edges, double[] costs, long variables) {
    // Solves the dual, a packing, because zero is a feasible start for it.
    double[] objective = new double[Long.bitCount(variables)];
    Arrays.fill(objective, -1);
    LinearSolver.Builder program = LinearSolver.newBuilder(objective).lower(0);
    for (int i = 0; i < edges.length; i++) {
      if ((edges[i] & variables) != 0) {
        double[] row = new double[objective.length];
        int column = 0;
        for (long rest = variables; rest != 0; rest &= rest - 1) {
          row[column++] = (edges[i] & Long.lowestOneBit(rest)) != 0 ? 1 : 0;
        }
        program.inequality(costs[i], row);
      }
    }
    Optimisation.Result result = program.build().solve();
    if (!result.getState().isOptimal()) {
      throw new IllegalStateException("The edge cover program ended as " + result.getState());
    }
    double total = 0;
    for (int column = 0; column < objective.length; column++) {
      total += result.doubleValue(column);
    }
    return total;
  }

  /**
   * Finds the set function in the cone, at most 1 on each edge, whose least value on the given bags
   * is greatest. A step of the budget is one cell of the tableau in one expected pivot.
   *
   * @return the function, indexed by bit mask; null if the budget or the solver gives out
   */
  static double @Nullable [] maximizeLeast(
      int variables, long[] edges, List<Inequality> cone, long[] bags, Budget budget) {
    // Solves the dual, the cheapest Shannon flow, as there are far fewer sets than inequalities.
    int rows = 1 << variables;
    int columns = edges.length + bags.length + cone.size();
    if (!budget.spend(STEPS_PER_PROGRAM + (long) rows * rows * columns)) {
      return null;
    }
    double[][] outflow = new double[rows][columns];
    double[] objective = new double[columns];
    int column = 0;
    for (long edge : edges) {
      objective[column] = 1;
      outflow[(int) edge][column++] = -1;
    }
    for (Inequality inequality : cone) {
      outflow[inequality.union()][column]--;
      outflow[inequality.meet()][column]--;
      outflow[inequality.left()][column]++;
      outflow[inequality.right()][column++]++;
    }
    // The empty set needs no row, so its row demands one unit of flow into the bags.
    Arrays.fill(outflow[0], 0);
    for (long bag : bags) {
      outflow[0][column] = 1;
      outflow[(int) bag][column++] = 1;
    }
    LinearSolver.Builder program = LinearSolver.newBuilder(objective).lower(0);
    program.equality(1, outflow[0]);
    for (int set = 1; set < rows; set++) {
      program.inequality(0, outflow[set]);
    }
    Optimisation.Options options = new Optimisation.Options();
    options.iterations_abort = 50 * rows;
    LinearSolver solver = program.build(options);
    Optimisation.Result result = solver.solve();
    if (!result.getState().isOptimal()) {
      return null;
    }
    double[] h = new double[rows];
    for (int set = 1; set < rows; set++) {
      h[set] = Math.abs(solver.getDualMultiplier(set - 1));
    }
    // A width is called exact on the strength of h, so check that h is feasible and optimal.
    boolean proved =
        cone.stream().allMatch(inequality -> inequality.excess(h) < TOLERANCE)
            && Arrays.stream(edges).allMatch(edge -> h[(int) edge] < 1 + TOLERANCE)
            && Arrays.stream(bags).allMatch(bag -> h[(int) bag] > result.getValue() - TOLERANCE);
    return proved ? h : null;
  }
}
