// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands in docs/applications.md print what it says that they do. */
class ApplicationsGuideTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

  @ParameterizedTest
  @ValueSource(strings = {"probability", "xpath"})
  void example(String command) throws IOException {
    Matcher example =
        Pattern.compile("(?s)```sh\n\\./faqai (" + command + " .*?)```\n\n```text\n(.*?)```")
            .matcher(Files.readString(ROOT.resolve("docs/applications.md")));
    assertThat(example.find()).isTrue();
    Object[] args =
        WORD.matcher(example.group(1))
            .results()
            .map(
                word ->
                    word.group(1) != null
                        ? word.group(1)
                        : word.group().contains("/") ? ROOT.resolve(word.group()) : word.group())
            .toArray();
    assertThat(Run.of(args).lines()).isEqualTo(example.group(2).lines().toList());
  }

  @Tag("long")
  @Test
  void learningOnTheFlights() throws IOException {
    example("train");
  }
}
