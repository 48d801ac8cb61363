// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadOptionsTest {
  @Test
  void aDelimiterIsOneCharacterOrANameForTheTab() {
    assertThat(Stream.of(";", " ", "t", "\t", "\\t", "tab", "TAB").map(ReadOptions::parseDelimiter))
        .containsExactly(';', ' ', 't', '\t', '\t', '\t', '\t');
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "||", "\"", "\n", "\r"})
  void whatCannotSeparateCellsIsRefused(String text) {
    assertThatThrownBy(() -> ReadOptions.parseDelimiter(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("one character");
  }

  @Test
  void anEncodingIsFoundByAnAliasAndAMalformedNameIsQuoted() {
    assertThat(ReadOptions.parseEncoding("latin1")).isEqualTo(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> ReadOptions.parseEncoding("utf 8"))
        .hasMessageContaining("no encoding 'utf 8'");
  }

  @Test
  void aNegativeSkipIsRefused() {
    assertThatThrownBy(
            () -> new ReadOptions(null, null, true, -1, null, null, null, List.of(), List.of()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("-1");
  }
}
