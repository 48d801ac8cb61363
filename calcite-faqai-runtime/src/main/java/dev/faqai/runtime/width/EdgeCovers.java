// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.Variables;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Fractional edge covers, which bound the size of a bag (Atserias, Grohe and Marx).
 *
 * <p>Rules that keep the optimum come first. They settle every acyclic bag, so most queries never
 * load the linear program solver.
 */
@API(status = API.Status.INTERNAL)
public final class EdgeCovers {
  private final long[] edges;
  private final double[] costs;
  private long uncovered;
  private double paid;

  private EdgeCovers(Shape shape, double[] costs, long bag) {
    if (!Variables.covers(shape.variables(), bag)) {
      throw new IllegalArgumentException(
          "Variable "
              + Long.numberOfTrailingZeros(bag & ~shape.variables())
              + " of the bag is in no skeleton edge");
    }
    this.edges = Longs.toArray(shape.skeleton());
    this.costs = costs;
    this.uncovered = bag;
  }

  /** Returns the least w for which tables of N rows give the bag at most N^w tuples. */
  public static Fraction number(Shape shape, long bag) {
    double[] ones = new double[shape.skeleton().size()];
    Arrays.fill(ones, 1);
    return Fraction.nearest(new EdgeCovers(shape, ones, bag).solve());
  }

  /**
   * Returns the binary logarithm of the most tuples that the bag can have.
   *
   * @param log2Sizes the binary logarithm of each skeleton edge's size; an empty table counts as
   *     one row
   */
  public static double log2Bound(Shape shape, double[] log2Sizes, long bag) {
    if (log2Sizes.length != shape.skeleton().size()) {
      throw new IllegalArgumentException(
          "Got " + log2Sizes.length + " sizes for " + shape.skeleton().size() + " skeleton edges");
    }
    double[] costs = new double[log2Sizes.length];
    for (int i = 0; i < costs.length; i++) {
      costs[i] = Math.max(0, log2Sizes[i]);
      if (!Double.isFinite(costs[i])) {
        throw new IllegalArgumentException("The size of skeleton edge " + i + " is " + costs[i]);
      }
    }
    return new EdgeCovers(shape, costs, bag).solve();
  }

  private double solve() {
    long before;
    do {
      before = uncovered;
      dropDominatedEdges();
      dropImpliedVariables();
    } while (uncovered != 0 && (uncovered != before || payForLoneVariable()));
    return uncovered == 0 ? paid : paid + LinearPrograms.cover(edges, costs, uncovered);
  }

  /** Empties each edge that another, no dearer, contains. */
  private void dropDominatedEdges() {
    for (int i = 0; i < edges.length; i++) {
      edges[i] &= uncovered;
      for (int j = 0; edges[i] != 0 && j < edges.length; j++) {
        if (j != i && costs[j] <= costs[i] && Variables.covers(edges[j], edges[i])) {
          edges[i] = 0;
        }
      }
    }
  }

  /** Drops each variable that gets covered whenever some other does. */
  private void dropImpliedVariables() {
    for (long rest = uncovered; rest != 0; rest &= (rest - 1) & uncovered) {
      long variable = Long.lowestOneBit(rest);
      long implied = ~variable;
      for (long edge : edges) {
        if ((edge & variable) != 0) {
          implied &= edge;
        }
      }
      uncovered &= ~implied;
    }
  }

  /**
   * Looks for a variable that one edge covers alone, and pays that edge's cost. Any other edge with
   * the variable then costs that much less, which is exact if there is at most one such edge.
   */
  private boolean payForLoneVariable() {
    for (int lone = 0; lone < edges.length; lone++) {
      if (Long.bitCount(edges[lone]) != 1) {
        continue;
      }
      int others = 0;
      int other = lone;
      for (int i = 0; i < edges.length; i++) {
        if (i != lone && (edges[i] & edges[lone]) != 0) {
          others++;
          other = i;
        }
      }
      if (others <= 1) {
        paid += costs[lone];
        costs[other] -= costs[lone];
        uncovered &= ~edges[lone];
        return true;
      }
    }
    return false;
  }
}
