// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Thrown where an expression has no form but itself, and so will be evaluated row by row. */
final class NotFactorizable extends RuntimeException {
  private static final long serialVersionUID = 1L;

  NotFactorizable() {
    super(null, null, false, false);
  }

  static void unless(boolean condition) {
    if (!condition) {
      throw new NotFactorizable();
    }
  }

  /** Returns null if the translation is opaque. */
  static <T> @Nullable T orNull(Supplier<T> translation) {
    try {
      return translation.get();
    } catch (NotFactorizable e) {
      return null;
    }
  }
}
