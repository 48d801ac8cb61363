// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import org.checkerframework.checker.nullness.qual.Nullable;

/** A node that a path has selected. */
public final class XmlNode {
  private final XmlDocument document;
  private final int position;

  XmlNode(XmlDocument document, int position) {
    this.document = document;
    this.position = position;
  }

  /** How many nodes come before it in document order, attributes aside. The document is 0. */
  public int position() {
    return position;
  }

  /**
   * An element's name as written, prefix included. Other nodes are named "/", "text()", "comment()"
   * and "processing-instruction()".
   */
  public String name() {
    return document.name(position);
  }

  /** Returns an XPath that selects this node alone, such as {@code /shelf[1]/book[2]}. */
  public String path() {
    return document.path(position);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof XmlNode that && document == that.document && position == that.position;
  }

  @Override
  public int hashCode() {
    return position;
  }

  @Override
  public String toString() {
    return path();
  }
}
