// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The dictionary against a hash map, inside and outside its positional range. */
class LongDictionaryTest {
  @Test
  void equalsHashMap() {
    for (int seed = 0; seed < 100; seed++) {
      Random random = new Random(seed);
      long least = seed % 4 == 0 ? Long.MAX_VALUE - 50 : -20;
      LongDictionary dictionary =
          seed % 2 == 0 ? new LongDictionary(least, least + 50, 100) : new LongDictionary();
      Map<Long, Integer> expected = new HashMap<>();
      for (long value : random.longs(seed % 5 * 40, -50, 200).sorted().toArray()) {
        expected.putIfAbsent(value, expected.size());
        assertThat(dictionary.add(value)).isEqualTo(expected.get(value));
      }
      for (int i = 0; i < 500; i++) {
        long value =
            least
                + ((long) random.nextInt(-30, 90)
                    << (random.nextBoolean() ? 0 : random.nextInt(64)));
        assertThat(dictionary.find(value)).isEqualTo(expected.getOrDefault(value, -1));
        expected.putIfAbsent(value, expected.size());
        assertThat(dictionary.add(value)).isEqualTo(expected.get(value));
        assertThat(dictionary.value(expected.get(value))).isEqualTo(value);
      }
    }
  }
}
