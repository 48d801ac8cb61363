// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

/** What is proved about a width. */
record WidthBounds(Fraction lower, Fraction upper) {
  boolean isTight() {
    return lower.compareTo(upper) >= 0;
  }

  Width width() {
    return new Width(upper, isTight());
  }
}
