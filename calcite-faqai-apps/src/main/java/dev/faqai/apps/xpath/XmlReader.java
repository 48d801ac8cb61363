// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import dev.faqai.runtime.column.IntList;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads XML into a {@link NodeTable}, in one pass and without opening any other resource. */
final class XmlReader {
  private static final String IGNORE_EXTERNAL_DTD =
      "http://java.sun.com/xml/stream/properties/ignore-external-dtd";

  private final IntList pre = new IntList();
  private final IntList post = new IntList();
  private final IntList parent = new IntList();
  private final IntList tag = new IntList();
  private final Deque<Integer> open = new ArrayDeque<>();
  private final Map<String, Integer> names = new LinkedHashMap<>();
  private int clock;
  private boolean inText;

  private XmlReader() {}

  static XmlDocument read(InputStream input) throws IOException {
    try {
      XMLStreamReader events = factory().createXMLStreamReader(input);
      try {
        return new XmlReader().read(events);
      } finally {
        events.close();
      }
    } catch (XMLStreamException e) {
      throw new IOException(describe(e), e);
    }
  }

  private static XMLInputFactory factory() {
    // The JDK's own parser, whose limits on expanding entities are known.
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    factory.setProperty(IGNORE_EXTERNAL_DTD, true);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // Merely switching these off would leave their elements out of the answer without a word.
    factory.setXMLResolver(
        (publicId, systemId, base, namespace) -> {
          throw new XMLStreamException(
              "it uses the external entity "
                  + systemId
                  + ", and those are never read; write its content into the document");
        });
    return factory;
  }

  private static String describe(XMLStreamException failure) {
    String reason =
        String.valueOf(failure.getMessage()).replaceFirst("(?s)^ParseError.*?Message: ", "");
    Location at = failure.getLocation();
    return at == null
        ? "The XML cannot be read: " + reason
        : "The XML cannot be read at line %s, column %s: %s"
            .formatted(at.getLineNumber(), at.getColumnNumber(), reason);
  }

  private XmlDocument read(XMLStreamReader events) throws XMLStreamException {
    openNode(NodeTable.DOCUMENT);
    while (events.hasNext()) {
      switch (events.next()) {
        case XMLStreamConstants.START_ELEMENT ->
            openNode(names.computeIfAbsent(events.getLocalName(), name -> names.size()));
        case XMLStreamConstants.END_ELEMENT, XMLStreamConstants.END_DOCUMENT -> closeNode();
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA, XMLStreamConstants.SPACE ->
            addText(events.getTextLength() > 0);
        case XMLStreamConstants.ENTITY_REFERENCE -> addText(true);
        case XMLStreamConstants.COMMENT -> addLeaf(NodeTable.COMMENT);
        case XMLStreamConstants.PROCESSING_INSTRUCTION -> addLeaf(NodeTable.INSTRUCTION);
        default -> {}
      }
    }
    return new XmlDocument(
        new NodeTable(pre.toArray(), post.toArray(), parent.toArray(), tag.toArray()),
        List.copyOf(names.keySet()));
  }

  /** Text is never selected by a name, but "//" starts from it too. Adjacent text is one node. */
  private void addText(boolean any) {
    if (any && !inText && open.size() > 1) {
      addLeaf(NodeTable.TEXT);
      inText = true;
    }
  }

  private void addLeaf(int kind) {
    openNode(kind);
    closeNode();
  }

  private void openNode(int kind) {
    parent.add(open.isEmpty() ? -1 : pre.get(open.element()));
    open.push(pre.size());
    pre.add(clock);
    post.add(clock);
    tag.add(kind);
    tick();
  }

  private void closeNode() {
    post.array()[open.pop()] = clock;
    tick();
  }

  private void tick() {
    clock = Math.incrementExact(clock);
    inText = false;
  }
}
