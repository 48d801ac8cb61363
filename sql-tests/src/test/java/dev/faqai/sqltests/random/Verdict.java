// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.random;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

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
    /** Both are right, but stock reads under half the rows, as a part of its join is empty. */
    STOCK_STOPS_EARLY,
    /** For the same reason, stock never reads a source that fails. */
    STOCK_STOPS_BEFORE_AN_ERROR,
    /** The driver is right, and stock Calcite fails. */
    STOCK_FAILS,
    /** The driver is right, and stock Calcite gives other rows. */
    STOCK_IS_WRONG,
    /** The driver agrees with stock Calcite, but the oracle with neither. */
    SHARED_WITH_STOCK,
    FAULT
  }

  static Verdict of(Kind kind, String symptom, Object... namesAndValues) {
    return new Verdict(kind, symptom, () -> "").withEvidence(namesAndValues);
  }

  Verdict withEvidence(Object... namesAndValues) {
    return new Verdict(
        kind,
        symptom,
        () ->
            Lists.partition(List.of(namesAndValues), 2).stream()
                .map(pair -> "-- " + pair.get(0) + ": " + pair.get(1) + "\n")
                .collect(Collectors.joining("", evidence.get(), "")));
  }

  /** Returns another judgement on the same evidence. */
  Verdict as(Kind otherKind, String otherSymptom) {
    return new Verdict(otherKind, otherSymptom, evidence);
  }

  boolean isLike(Verdict other) {
    return kind == other.kind && symptom.equals(other.symptom);
  }
}
