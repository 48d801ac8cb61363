// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import java.util.concurrent.CancellationException;

/** A number of steps that a search may still take. */
final class Budget {
  private long steps;

  Budget(long steps) {
    this.steps = steps;
  }

  /**
   * Takes steps from the budget, and returns whether it had that many.
   *
   * @throws CancellationException if the thread is interrupted; it stays so
   */
  boolean spend(long count) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Interrupted while computing a query's widths");
    }
    steps -= count;
    return steps >= 0;
  }

  boolean isExhausted() {
    return steps < 0;
  }
}
