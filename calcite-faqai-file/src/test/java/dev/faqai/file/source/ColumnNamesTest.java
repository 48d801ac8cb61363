// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ColumnNamesTest {
  private static List<String> names(String... written) {
    return Stream.of(written).map(new ColumnNames()::next).toList();
  }

  @Test
  void repeatsAreNumberedWhateverTheirCase() {
    assertThat(names("a", "A", " a ")).containsExactly("a", "A_2", "a_3");
  }

  @Test
  void aMadeUpNameAvoidsThoseAlreadyGiven() {
    assertThat(names("a_2", "a", "a")).containsExactly("a_2", "a", "a_3");
    assertThat(names("column2", " ", "")).containsExactly("column2", "column2_2", "column3");
  }

  @Test
  void tidyCollapsesSpaceAndComposesAccents() {
    assertThat(ColumnNames.tidy("\u00a0Cafe\u0301 \r\n\tprice ")).isEqualTo("Café price");
  }
}
