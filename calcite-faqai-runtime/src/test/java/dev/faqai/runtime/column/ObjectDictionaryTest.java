// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectDictionaryTest {
  /** "Aa" and "BB" have one hash code, so many of these strings collide. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 7})
  void numbersValuesAsAListDoes(int length) {
    Random random = new Random(length);
    ObjectDictionary dictionary = new ObjectDictionary();
    List<String> seen = new ArrayList<>();
    for (int i = 0; i < 3_000; i++) {
      StringBuilder text = new StringBuilder();
      random.ints(length, 0, 3).forEach(part -> text.append(List.of("Aa", "BB", "").get(part)));
      String value = text.toString();
      if (!seen.contains(value)) {
        seen.add(value);
      }
      assertThat(dictionary.add(value)).isEqualTo(seen.indexOf(value));
    }
    assertThat(dictionary.size()).isEqualTo(seen.size());
  }
}
