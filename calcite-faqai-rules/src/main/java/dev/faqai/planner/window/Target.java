// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

/**
 * What will run a lowered plan.
 *
 * @param derivesTypes whether it is a database that is given SQL and has its own rules for types,
 *     which a cast to Calcite's type would only narrow
 * @param sortsFloats whether its sort agrees with its comparisons on NaN and on -0.0
 */
record Target(boolean derivesTypes, boolean sortsFloats) {
  static final Target PLANNER = new Target(false, false);
}
