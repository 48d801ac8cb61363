// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

/** Hears of each iteration, on the thread that trains. What it throws ends the training. */
@FunctionalInterface
public interface Progress {
  /** Reports the number of iterations so far, and the best objective among them. */
  void iterated(int iterations, double objective);
}
