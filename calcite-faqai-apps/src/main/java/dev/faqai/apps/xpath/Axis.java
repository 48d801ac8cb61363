// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The axes of Core XPath. */
enum Axis {
  SELF,
  CHILD,
  PARENT,
  DESCENDANT,
  ANCESTOR,
  DESCENDANT_OR_SELF,
  ANCESTOR_OR_SELF,
  FOLLOWING,
  PRECEDING,
  FOLLOWING_SIBLING,
  PRECEDING_SIBLING;

  static Optional<Axis> named(String name) {
    return Arrays.stream(values()).filter(axis -> axis.toString().equals(name)).findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
