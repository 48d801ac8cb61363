// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static dev.faqai.file.source.ReadOptions.DateOrder.DMY;
import static dev.faqai.file.source.ReadOptions.DateOrder.MDY;
import static dev.faqai.file.source.ReadOptions.DateOrder.YMD;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.file.source.ReadOptions.DateOrder;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConventionTest {
  private final Convention<DateOrder> order = new Convention<>(DateOrder.class, null);

  private Integer read(String text, Map<DateOrder, Integer> readings) {
    return order.read(Cell.of(text), readings::get);
  }

  @Test
  void readingsThatAgreeLeaveTheChoiceOpenWithoutAmbiguity() {
    assertThat(read("same", Map.of(DMY, 1, MDY, 1))).isEqualTo(1);
    assertThat(order.settled()).isNull();
    assertThat(order.isAmbiguous()).isFalse();
  }

  @Test
  void readingsThatDifferAreAmbiguousAndTheFirstSuchCellIsTheExample() {
    assertThat(read("first", Map.of(DMY, 1, MDY, 2))).isEqualTo(1);
    read("second", Map.of(DMY, 3, MDY, 4));
    assertThat(order.isAmbiguous()).isTrue();
    assertThat(order.example()).isEqualTo("first");
  }

  @ParameterizedTest
  @CsvSource({"DMY, false", "MDY, true"})
  void valuesWereMisjudgedOnlyIfTheirReadingIsRuledOut(DateOrder shown, boolean misjudged) {
    read("open", Map.of(DMY, 1, MDY, 2));
    read("clear", Map.of(shown, 3));
    assertThat(order.settled()).isEqualTo(shown);
    assertThat(order.wasMisjudged()).isEqualTo(misjudged);
  }

  @Test
  void neitherACellNorAPreferenceBringsBackWhatWasRuledOut() {
    read("open", Map.of(DMY, 1, MDY, 2));
    assertThat(read("odd", Map.of(YMD, 3))).isNull();
    order.prefer(YMD);
    assertThat(order.possible()).containsExactly(DMY, MDY);
  }
}
