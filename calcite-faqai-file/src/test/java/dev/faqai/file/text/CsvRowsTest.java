// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.file.source.TableSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvRowsTest {
  @TempDir Path folder;

  /** Returns the cells of each row by the line on which it starts. */
  private Map<Long, List<String>> read(String text, int skip) throws IOException {
    TextFile file = new TextFile(Files.writeString(folder.resolve("t.csv"), text), UTF_8);
    Map<Long, List<String>> cells = new HashMap<>();
    try (CsvRows rows = new CsvRows(file, new CsvRows.Dialect(',', true, false), skip)) {
      while (rows.next()) {
        cells.put(rows.line(), rows.cells());
      }
    }
    return cells;
  }

  @Test
  void lineNumbersCountSkippedBlankAndQuotedLines() throws IOException {
    assertThat(read("a \"title\n\"x\r\ny\",1\n\n , \nz,\n", 1))
        .isEqualTo(Map.of(2L, List.of("x\r\ny", "1"), 6L, List.of("z", "")));
  }

  @Test
  void rowsOfAnyWidthUpToTheLimitComeBackWhole() throws IOException {
    for (int width : new int[] {1, 15, 16, 17, 31, 32, TableSource.MAX_COLUMNS}) {
      List<String> row = IntStream.range(0, width).mapToObj(i -> "cell " + i).toList();
      assertThat(read(String.join(",", row) + "\nend", 0))
          .isEqualTo(Map.of(1L, row, 2L, List.of("end")));
    }
  }
}
