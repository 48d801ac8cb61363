// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import java.util.function.Supplier;

/**
 * The judgement of one query on one data set.
 *
 * @param symptom what stays the same while a fault is shrunk
 * @param evidence each engine's outcome, as lines of comment
 */
record Verdict(Kind kind, String symptom, Supplier<String> evidence) {
  /** The judgements, from the best to the worst. */
  enum Kind {
    /** Both the driver and stock Calcite fail, or the oracle does. */
    UNDECIDED,
    RIGHT,
    /** The driver is right, and stock Calcite is wrong or fails. */
    STOCK_IS_WRONG,
    /** The driver agrees with stock Calcite, but the oracle with neither. */
    SHARED_WITH_STOCK,
    FAULT
  }

  boolean isLike(Verdict other) {
    return kind == other.kind && symptom.equals(other.symptom);
  }
}
