// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.table.ColumnVector;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StringColumnTest {
  private static ColumnVector.Strings build(List<String> cells, Set<String> nullWords) {
    StringColumn column = new StringColumn();
    for (int row = 0; row < cells.size(); row++) {
      column.add(row, Cell.of(cells.get(row)));
    }
    return (ColumnVector.Strings) column.build(cells.size() + 1, nullWords);
  }

  /** Among so many words, some pairs share a 32-bit hash. */
  @Test
  void theDictionaryHasEachValueOnceInOrderOfAppearance() {
    List<String> words = new Random(1).longs(200_000).mapToObj(Long::toHexString).toList();
    ColumnVector.Strings built =
        build(Stream.concat(words.stream(), words.stream()).toList(), Set.of());
    assertThat(Arrays.asList(built.dictionary())).isEqualTo(words);
    assertThat(Arrays.copyOf(built.codes(), 2 * words.size()))
        .isEqualTo(IntStream.range(0, 2 * words.size()).map(row -> row % words.size()).toArray());
  }

  @Test
  void twoSpellingsOfAnAccentShareACodeAndNullsHaveNone() {
    ColumnVector.Strings built = build(List.of("e\u0301", "NA", "x", "é"), Set.of("NA"));
    assertThat(built.dictionary()).containsExactly("é", "x");
    assertThat(built.codes()).containsExactly(0, -1, 1, 0, -1);
  }
}
