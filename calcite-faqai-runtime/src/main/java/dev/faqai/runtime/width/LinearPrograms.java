// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import java.util.Arrays;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/** The calls into ojAlgo, kept apart so that a query which needs none does not load it. */
final class LinearPrograms {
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
}
