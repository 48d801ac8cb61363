// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.Fields;
import org.apache.calcite.rex.RexNode;

/**
 * Tells which side of a join an expression reads. Each row of the <em>probe</em> side is given
 * totals over its matches on the <em>data</em> side. A constant is on both.
 *
 * @param probe the probe side's inputs, as a bit mask
 */
record JoinSides(Fields fields, long probe) {
  boolean isProbe(RexNode expression) {
    return (fields.inputsOf(expression) & ~probe) == 0;
  }

  boolean isData(RexNode expression) {
    return (fields.inputsOf(expression) & probe) == 0;
  }

  boolean isOn(boolean probeSide, RexNode expression) {
    return probeSide ? isProbe(expression) : isData(expression);
  }

  boolean spans(RexNode expression) {
    return !isProbe(expression) && !isData(expression);
  }
}
