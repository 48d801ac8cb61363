// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.xpath;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.runtime.Hook;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

class CoreXPathTest {
  private static final List<String> NAMES = List.of("a", "b", "or");

  @Test
  void randomPathsEqualTheJdks() throws Exception {
    checkRandom(0, 50);
  }

  @Tag("long")
  @Test
  void manyMoreRandomPathsEqualTheJdks() throws Exception {
    checkRandom(1000, 1500);
  }

  @ParameterizedTest
  @EnumSource(Axis.class)
  void everyAxisWorksInAStepAndUnderNegation(Axis axis) throws Exception {
    String xml = element(new Random(axis.ordinal()), 60);
    assertThat(check(xml, "//a/%s::*[not(%1$s::b) or %1$s::or]".formatted(axis))).isPositive();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/",
        ".",
        "//..",
        "//following-sibling::b",
        "//.",
        "r/b[/r/a][not(/b)]",
        " // b [ . ] "
      })
  void textAndTheDocumentAreNodesToo(String path) throws Exception {
    assertThat(check("<!--c--><r>x&amp;<![CDATA[y]]><b>z</b><?p?><a/><b/></r>", path)).isPositive();
  }

  @Test
  void aDeepDocumentNeedsNoDeepStack() throws IOException {
    XmlDocument document = read("<a>".repeat(100_000) + "<b/>" + "</a>".repeat(100_000));
    assertThat(select("//a[.//b]/ancestor::a", document)).hasSize(99_999);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          //a/@id           ; attributes (@)
          //a[1]            ; positions and numbers
          //a[last()]       ; the function last()
          //a/text()        ; the node test text()
          //a | //b         ; the union operator
          //a[b = c]        ; the comparison =
          //attribute::id   ; the axis attribute::
          //x:*             ; the namespace wildcard
          //a[b             ; Expected "]" but found the end
          //                ; Expected a step but found the end at character 3
          """)
  void theRestOfXPathIsRefusedByName(String path, String message) {
    assertThatThrownBy(() -> CoreXPath.parse(path))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theLongestPathRunsAndALongerOneIsRefused() throws IOException {
    XmlDocument document = read("<a>".repeat(200) + "</a>".repeat(200));
    assertThat(select("//a".repeat(99), document)).hasSize(102);
    assertThatThrownBy(() -> CoreXPath.parse("a[".repeat(5000)))
        .hasMessageContaining("more than 100");
  }

  @Test
  void noOtherFileIsRead(@TempDir Path folder) throws IOException {
    Path other = Files.writeString(folder.resolve("other.xml"), "<b/>");
    assertThatThrownBy(
            () -> read("<!DOCTYPE a [<!ENTITY e SYSTEM '%s'>]><a>&e;</a>".formatted(other.toUri())))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("external entity");
    // As a DTD that file is malformed, so reading it would fail.
    XmlDocument document =
        read(
            "<!DOCTYPE a SYSTEM '%s' [<!ENTITY e '<b/>'>]><a>&e;&nbsp;&e;</a>"
                .formatted(other.toUri()));
    assertThat(CoreXPath.parse("//b").select(document))
        .map(XmlNode::path)
        .containsExactly("/a[1]/b[1]", "/a[1]/b[2]");
  }

  @Test
  void malformedXmlIsPlaced() {
    assertThatThrownBy(() -> read("<a>\n<b></a>"))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("line 2");
  }

  @Test
  void namesMatchAsWritten() throws IOException {
    XmlDocument document = read("<r xmlns='urn:r' xmlns:x='urn:x'><x:é/><é/></r>");
    assertThat(CoreXPath.parse("/r/x:é").select(document))
        .map(XmlNode::position)
        .containsExactly(2);
    assertThat(CoreXPath.parse("//é").select(document)).map(XmlNode::position).containsExactly(3);
  }

  private static void checkRandom(int firstSeed, int count) throws Exception {
    int selecting = 0;
    for (int seed = firstSeed; seed < firstSeed + count; seed++) {
      Random random = new Random(31L * seed * seed);
      selecting += check(element(random, 80), "//" + path(random, 2)) > 0 ? 1 : 0;
    }
    assertThat(selecting).isGreaterThan(count / 2);
  }

  /** Checks the nodes, their order and their paths, and returns how many there are. */
  private static int check(String xml, String path) throws Exception {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
    factory.setCoalescing(true);
    Document dom = factory.newDocumentBuilder().parse(bytes(xml));
    XPath jdk = XPathFactory.newDefaultInstance().newXPath();
    NodeList expected = (NodeList) jdk.evaluate(path, dom, XPathConstants.NODESET);
    List<Node> found = new ArrayList<>();
    for (XmlNode node : select(path, read(xml))) {
      found.add((Node) jdk.evaluate(node.path(), dom, XPathConstants.NODE));
    }
    assertThat(found)
        .as("%s on %s", path, xml)
        .isEqualTo(IntStream.range(0, expected.getLength()).mapToObj(expected::item).toList());
    return found.size();
  }

  /** Also checks that our operator is in the plans, and no nested loop. */
  private static List<XmlNode> select(String path, XmlDocument document) {
    List<String> plans = new ArrayList<>();
    Consumer<RelRoot> listener = root -> plans.add(RelOptUtil.toString(root.rel));
    try (Hook.Closeable unused = Hook.PLAN_BEFORE_IMPLEMENTATION.addThread(listener)) {
      List<XmlNode> nodes = CoreXPath.parse(path).select(document);
      assertThat(plans)
          .isNotEmpty()
          .allSatisfy(plan -> assertThat(plan).as(path).doesNotContain("NestedLoop", "Correlate"));
      assertThat(plans).as(path).anyMatch(plan -> plan.contains("FaqAi") || !path.contains("//"));
      return nodes;
    }
  }

  private static String element(Random random, int size) {
    String name = NAMES.get(random.nextInt(NAMES.size()));
    StringBuilder xml = new StringBuilder("<" + name + " id='1'>");
    for (int left = size - 1; left > 0; ) {
      int child = 1 + random.nextInt(left) / 2;
      xml.append(List.of("", "", "text", "<!--c-->").get(random.nextInt(4)))
          .append(element(random, child));
      left -= child;
    }
    return xml + (random.nextBoolean() ? "" : "text") + "</" + name + ">";
  }

  private static String path(Random random, int depth) {
    Axis axis = Axis.values()[random.nextInt(Axis.values().length)];
    String step =
        (random.nextInt(4) == 0 ? "child" : axis)
            + "::"
            + (random.nextInt(3) == 0 ? "*" : NAMES.get(random.nextInt(NAMES.size())))
            + (depth > 0 && random.nextBoolean() ? "[" + test(random, depth - 1) + "]" : "");
    return random.nextInt(3) > 0
        ? step
        : step + (random.nextInt(4) == 0 ? "//" : "/") + path(random, depth);
  }

  private static String test(Random random, int depth) {
    return switch (random.nextInt(8)) {
      case 0 -> "(" + test(random, 0) + " and " + path(random, depth) + ")";
      case 1 -> test(random, 0) + " or " + path(random, depth);
      case 2, 3 -> "not(" + test(random, depth) + ")";
      default -> path(random, depth);
    };
  }

  private static XmlDocument read(String xml) throws IOException {
    return XmlDocument.read(bytes(xml));
  }

  private static InputStream bytes(String xml) {
    return new ByteArrayInputStream(xml.getBytes(StandardCharsets.UTF_8));
  }
}
