// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.solve;

import org.apiguardian.api.API;

/**
 * A convex loss that is never negative, plus a quadratic penalty. It is scaled so that a unit step
 * from the origin, in any coordinate, changes it by about one.
 */
@API(status = API.Status.INTERNAL)
public interface Objective {
  /** For each coordinate x, the p of its penalty {@code p * x * x / 2}. */
  double[] penalties();

  /** Returns the loss at a point, and writes one of its subgradients there. */
  double loss(double[] point, double[] subgradient);
}
