// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.Sides;

/** Holds for a point {@code i} and a probe {@code j} if {@code point(i) + probe(j) <= bound}. */
record Constraint(Sides.Side point, Sides.Side probe, long bound) {
  /** The greatest value that a point's side may have. */
  long limit(int probeRow) {
    return bound - probe.at(probeRow);
  }

  Constraint transposed() {
    return new Constraint(probe, point, bound);
  }
}
