// SPDX-License-Identifier: Apache-2.0
package dev.faqai.config;

/**
 * When queries are rewritten. The hints {@code FAQAI} and {@code NO_FAQAI} select {@link #FORCE}
 * and {@link #OFF} for one statement.
 */
public enum FaqAiMode {
  /** Where that is expected to help. */
  AUTO,
  /** Wherever that is valid, however small the input. */
  FORCE,
  /** Never. */
  OFF
}
