// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.answers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the README and the manual point at exists. */
class DocLinksTest {
  private static final Path DOCS = Path.of("..", "docs");
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");

  /** The file of a link or an image that has no scheme, without its anchor. */
  private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?![a-z]+:)([^)#\\s]+)");

  private static final Pattern METHOD = Pattern.compile("`(\\w+)#(\\w+)`(?:]\\(([^)]+)\\))?");

  @Test
  void everyRelativeLinkLeadsToAFile() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Path.of("..", "README.md")));
    try (Stream<Path> files = Files.list(DOCS)) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    List<Map.Entry<Path, String>> links = new ArrayList<>();
    for (Path page : pages) {
      RELATIVE_LINK
          .matcher(CODE_BLOCK.matcher(Files.readString(page)).replaceAll(""))
          .results()
          .forEach(link -> links.add(Map.entry(page, link.group(1))));
    }
    assertThat(links)
        .isNotEmpty()
        .allSatisfy(link -> assertThat(link.getKey().resolveSibling(link.getValue())).exists());
  }

  @Test
  void everyTestInTheMapOfThePaperIsInTheFileThatItLinksTo() throws IOException {
    List<MatchResult> methods =
        METHOD.matcher(Files.readString(DOCS.resolve("paper.md"))).results().toList();
    assertThat(methods).isNotEmpty();
    for (MatchResult method : methods) {
      assertThat(method.group(3)).as(method.group()).endsWith("/" + method.group(1) + ".java");
      assertThat(DOCS.resolve(method.group(3)))
          .content(UTF_8)
          .contains("void " + method.group(2) + "(");
    }
  }
}
