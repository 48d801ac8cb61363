// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import com.google.common.base.Suppliers;
import dev.faqai.runtime.column.LongDictionary;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/**
 * The structure of an XML document: its nodes and their names, but no text or attribute. Immutable.
 */
public final class XmlDocument {
  private final NodeTable nodes;
  private final List<String> names;
  private final Supplier<int[]> siblingNumbers = Suppliers.memoize(this::numberSiblings);

  XmlDocument(NodeTable nodes, List<String> names) {
    this.nodes = nodes;
    this.names = names;
  }

  /**
   * Reads a file. An external DTD is ignored, and an external entity is an error.
   *
   * @throws IOException also if the XML is not well-formed
   */
  public static XmlDocument read(Path file) throws IOException {
    try (InputStream input = new BufferedInputStream(Files.newInputStream(file))) {
      return read(input);
    }
  }

  /** As {@link #read(Path)}, from a stream. */
  public static XmlDocument read(InputStream input) throws IOException {
    return XmlReader.read(input);
  }

  NodeTable nodes() {
    return nodes;
  }

  /** Returns the tag of the elements with a name; for an unknown name, one that no node has. */
  int tagOf(String name) {
    int tag = names.indexOf(name);
    return tag < 0 ? names.size() : tag;
  }

  String name(int row) {
    int tag = nodes.get(row, NodeTable.TAG);
    return switch (tag) {
      case NodeTable.DOCUMENT -> "/";
      case NodeTable.TEXT -> "text()";
      case NodeTable.COMMENT -> "comment()";
      case NodeTable.INSTRUCTION -> "processing-instruction()";
      default -> names.get(tag);
    };
  }

  String path(int row) {
    int[] numbers = siblingNumbers.get();
    Deque<String> steps = new ArrayDeque<>();
    for (int node = row; node > 0; node = nodes.rowOf(nodes.get(node, NodeTable.PARENT))) {
      steps.push(name(node) + "[" + numbers[node] + "]");
    }
    return "/" + String.join("/", steps);
  }

  /** Numbers each node, from 1, among its parent's children with the same tag. */
  private int[] numberSiblings() {
    LongDictionary families = new LongDictionary();
    int[] counts = new int[nodes.size()];
    int[] numbers = new int[nodes.size()];
    for (int row = 0; row < numbers.length; row++) {
      long parent = nodes.get(row, NodeTable.PARENT);
      numbers[row] =
          ++counts[families.add((parent << Integer.SIZE) + nodes.get(row, NodeTable.TAG))];
    }
    return numbers;
  }
}
