// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.result;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.sql.Types;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowWriterTest {
  private static final ResultColumn TEXT = new ResultColumn("s", Types.VARCHAR);
  private static final ResultColumn NUMBER = new ResultColumn("n", Types.DOUBLE);

  private final StringWriter out = new StringWriter();

  /** Writes the cells as rows of the given width, and returns all the output. */
  private String write(RowWriter writer, int width, String... cells) throws IOException {
    for (int first = 0; first < cells.length; first += width) {
      writer.write(Arrays.copyOfRange(cells, first, first + width));
    }
    writer.finish();
    return out.toString();
  }

  @Test
  void csvQuotesAsRfc4180DoesAndTellsEmptyTextFromNull() throws IOException {
    RowWriter csv = new CsvRowWriter(List.of(TEXT, TEXT), false, out);
    assertThat(write(csv, 2, "", null, "a\"b", "c\nd", "e\rf", "=1"))
        .isEqualTo("s,s\n\"\",\n\"a\"\"b\",\"c\nd\"\n\"e\rf\",=1\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"+1", "-1", "@a", "\t=1", "\r=1"})
  void csvForASpreadsheetMarksAllTextThatCouldStartAFormula(String text) throws IOException {
    RowWriter csv = new CsvRowWriter(List.of(TEXT, TEXT, TEXT), true, out);
    assertThat(write(csv, 3, text, "", "a=1").replace("\"", ""))
        .isEqualTo("s,s,s\n'" + text + ",,a=1\n");
  }

  @Test
  void jsonKeepsEveryDigitAndQuotesWhatItHasNoNumberFor() throws IOException {
    RowWriter json = new JsonRowWriter(List.of(NUMBER, TEXT), out);
    assertThat(write(json, 2, "0.10000000000000000001", "12", "NaN", "\"\\\n", "-Infinity", null))
        .isEqualToIgnoringWhitespace(
            """
            [{"n": 0.10000000000000000001, "s": "12"},
             {"n": "NaN", "s": "\\"\\\\\\n"},
             {"n": "-Infinity", "s": null}]
            """);
  }

  @Test
  void aTableMeasuresTextAsATerminalShowsIt() throws IOException {
    RowWriter table = new TableRowWriter(List.of(TEXT, NUMBER), out);
    assertThat(write(table, 2, "a\r\n\t", "1", "e\u0301", "22").lines())
        .containsExactly("s       |  n", "--------+---", "a\\r\\n\\t |  1", "e\u0301       | 22");
  }

  @Test
  void aLongTextIsNotCutAndPadsOtherRowsToEightyAtMost() throws IOException {
    RowWriter table = new TableRowWriter(List.of(TEXT, NUMBER), out);
    assertThat(write(table, 2, "x".repeat(200), "1", "y", "2").lines())
        .endsWith("x".repeat(200) + " | 1", "y" + " ".repeat(79) + " | 2");
  }

  @Test
  void aLongTableIsPrintedBeforeItEndsAndKeepsItsWidths() throws IOException {
    RowWriter table = new TableRowWriter(List.of(NUMBER), out);
    for (int row = 0; row < 20_000; row++) {
      table.write(new String[] {"1"});
    }
    assertThat(out.toString()).isEqualTo("n\n-\n" + "1\n".repeat(20_000));
    assertThat(write(table, 1, "333", "2")).endsWith("1\n333\n2\n");
  }

  @Test
  void aPlanTakesARowForEachLine() throws IOException {
    RowWriter table = new TableRowWriter(List.of(new ResultColumn("PLAN", Types.VARCHAR)), out);
    assertThat(write(table, 1, "Sort\n  Scan\n")).isEqualTo("PLAN\n------\nSort\n  Scan\n");
  }
}
