// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.faqai.jdbc.Driver;
import dev.faqai.runtime.exec.FaqAiException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;

/**
 * A path of Core XPath, evaluated as a relational plan in time N log N for each step.
 *
 * <pre>{@code
 * List<XmlNode> books = CoreXPath.parse("//book[author and not(ancestor::archive)]")
 *     .select(XmlDocument.read(Path.of("library.xml")));
 * }</pre>
 *
 * <p>It has all axes but attribute and namespace, the tests name, {@code *} and {@code node()}, the
 * abbreviations {@code / // . ..}, and predicates of paths with {@code and}, {@code or} and {@code
 * not()}. Names match as they are written, prefix included. Immutable.
 */
public final class CoreXPath {
  private final String text;
  private final List<Step> steps;

  private CoreXPath(String text) {
    this.text = text;
    steps = PathParser.parse(text);
  }

  /**
   * Parses a path. A relative one starts from the document node too.
   *
   * @throws IllegalArgumentException if it is malformed, or uses more of XPath, which it names
   */
  public static CoreXPath parse(String path) {
    return new CoreXPath(path);
  }

  /** Returns the selected nodes in document order. */
  public List<XmlNode> select(XmlDocument document) {
    // Nested loops would multiply from step to step, so the rewrite is not left to an estimate.
    try (Connection connection =
        new Driver().connect("jdbc:faqai:faqaiMode=FORCE", new Properties())) {
      int[] rows = new PathPlanner(requireNonNull(connection), document).select(steps);
      return Arrays.stream(rows).mapToObj(row -> new XmlNode(document, row)).toList();
    } catch (SQLException e) {
      for (Throwable cause : Throwables.getCausalChain(e)) {
        Throwables.throwIfInstanceOf(cause, FaqAiException.class);
      }
      throw new IllegalStateException("The plan for " + text + " failed", e);
    }
  }

  @Override
  public String toString() {
    return text;
  }
}
