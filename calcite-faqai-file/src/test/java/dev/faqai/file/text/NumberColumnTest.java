// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.file.source.ReadOptions.DecimalMark;
import dev.faqai.table.ColumnVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberColumnTest {
  /** The first cell of a column takes the general parser, and the second may take the quick one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          POINT | .5                    | 0.5
          POINT | 5.                    | 5
          POINT | -0.0                  | 0
          POINT | 1'234'567.25          | 1234567.25
          POINT | -Infinity             | -Infinity
          POINT | +INF                  | Infinity
          COMMA | -1 234,5e-2           | -12.345
          COMMA | 0,1234567890123456789 | 0.1234567890123456789
          """)
  void aSpellingHasOneValueInAnyRow(DecimalMark mark, String text, double value) {
    NumberColumn column = new NumberColumn(true, mark);
    column.add(0, Cell.of(text));
    column.add(1, Cell.of(text));
    assertThat(((ColumnVector.Doubles) column.build(2)).values())
        .isEqualTo(new double[] {value, value});
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-",
        "--1",
        "1-",
        "-01",
        "00.5",
        "1.5.",
        "1,23",
        "0,123",
        "1e",
        "9223372036854775808"
      })
  void aMalformedNumberIsRefusedInAnyRow(String text) {
    NumberColumn column = new NumberColumn(true, DecimalMark.POINT);
    assertThat(column.add(0, Cell.of(text))).isFalse();
    assertThat(column.add(0, Cell.of("0.5"))).isTrue();
    assertThat(column.add(1, Cell.of(text))).isFalse();
  }

  @Test
  void skippedRowsAreNullAlsoAfterWidening() {
    NumberColumn column = new NumberColumn(true, null);
    column.add(1, Cell.of("-3"));
    column.add(3, Cell.of("0.5"));
    ColumnVector.Doubles built = (ColumnVector.Doubles) column.build(5);
    assertThat(built.nulls().stream()).containsExactly(0, 2, 4);
    assertThat(built.values()).containsSubsequence(-3, 0.5);
  }
}
