// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.file.source.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvLayoutTest {
  @TempDir Path folder;

  private CsvLayout detect(String text) throws IOException {
    return CsvLayout.detect(
        new TextFile(Files.writeString(folder.resolve("t.csv"), text), UTF_8), ReadOptions.DETECT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a;b\nx,y;1\nz;2\n", "a;b\n\"x,y,z\";1\n", "a,c;b\nx,y;1\n", "a;b\n"})
  void commasInsideCellsDoNotHideTheDelimiter(String text) throws IOException {
    assertThat(detect(text).dialect().delimiter()).isEqualTo(';');
  }

  @Test
  void excelsHintCanNameAnyDelimiter() throws IOException {
    CsvLayout layout = detect("sep=^\na,b^c\n1,2^3\n");
    assertThat(layout.names()).containsExactly("a,b", "c");
    assertThat(layout.skip()).isEqualTo(1);
  }

  @Test
  void oneNameAboveDecimalCommasIsOneColumn() throws IOException {
    assertThat(detect("price\n1,5\n2,25\n").names()).containsExactly("price");
  }

  @Test
  void yearsAreNamesButAnotherNumberInTheHeaderIsReported() throws IOException {
    CsvLayout years = detect("land,2023,2024\nx,1,2\n");
    assertThat(years.names()).containsExactly("land", "2023", "2024");
    assertThat(years.notes()).isEmpty();
    assertThat(detect("land,town,7\nx,y,2\n").notes())
        .singleElement()
        .asString()
        .contains("--no-header");
  }
}
