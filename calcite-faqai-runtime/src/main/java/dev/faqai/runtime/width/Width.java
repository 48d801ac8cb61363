// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

/**
 * A width: the exponent w in a running time of about N^w for tables of N rows.
 *
 * @param value the width, or an upper bound on it
 * @param exact false if the search ran out of budget, so that the true width may be smaller
 */
public record Width(Fraction value, boolean exact) {
  /** Returns the form "3/2", or "&lt;=2" for an upper bound. */
  @Override
  public String toString() {
    return exact ? value.toString() : "<=".concat(value.toString());
  }
}
