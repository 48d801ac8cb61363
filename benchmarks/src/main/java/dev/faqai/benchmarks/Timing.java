// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

/**
 * What one engine did on one case.
 *
 * @param millis the median time, or the limit that the engine exceeded
 * @param fingerprint equal for equal results
 * @param heapBytes for the driver, the peak heap beyond the input
 * @param rewritten whether the plan holds the FAQ-AI operator
 */
record Timing(
    String workload,
    long size,
    String engine,
    Outcome outcome,
    double millis,
    String fingerprint,
    long heapBytes,
    boolean rewritten) {

  /** How the runs ended. */
  enum Outcome {
    /** The time is the median of warm runs. */
    WARM,
    /** The limit left room for one run only. */
    SINGLE,
    /** A run exceeded the limit. */
    OUT_OF_TIME,
    /** The engine was not tried, having run out of time at a smaller size. */
    SKIPPED,
    /** A run threw. */
    FAILED
  }

  static Timing unfinished(Case measured, Engine engine, Outcome outcome, double millis) {
    return new Timing(
        measured.workload().name(), measured.size(), engine.name(), outcome, millis, "", 0, false);
  }

  boolean finished() {
    return outcome == Outcome.WARM || outcome == Outcome.SINGLE;
  }
}
