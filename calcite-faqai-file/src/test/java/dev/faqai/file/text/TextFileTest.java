// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.CharStreams;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aByteOrderMarkOverridesTheGivenEncodingAndIsDropped(Charset encoding, @TempDir Path folder)
      throws IOException {
    byte[] bytes = "\ufeffé陳😀".getBytes(encoding);
    Path path = Files.write(folder.resolve("t.csv"), bytes);
    try (Reader reader = TextFile.of(path, StandardCharsets.ISO_8859_1).open()) {
      assertThat(CharStreams.toString(reader)).isEqualTo("é陳😀");
    }
    assertThat(TextFile.decode(bytes)).isEqualTo("é陳😀");
  }

  @Test
  void decodeTakesTextShorterThanAMarkAndReplacesNoByte() throws IOException {
    assertThat(TextFile.decode(new byte[0])).isEmpty();
    assertThat(TextFile.decode(new byte[] {'a'})).isEqualTo("a");
    assertThatThrownBy(() -> TextFile.decode(new byte[] {'a', (byte) 0xe9}))
        .isInstanceOf(CharacterCodingException.class);
  }
}
