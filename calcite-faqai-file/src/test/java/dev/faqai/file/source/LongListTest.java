// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LongListTest {
  @Test
  void actsAsAnArrayOfZerosWhateverPositionsAreSkipped() {
    Random random = new Random(1);
    long[] expected = new long[30_000];
    LongList list = new LongList();
    for (int at = 3; at < 20_000; at += random.nextInt(400) == 0 ? 2500 : random.nextInt(3)) {
      expected[at] = random.nextLong();
      list.put(at, expected[at]);
    }
    assertThat(IntStream.range(0, expected.length).mapToLong(list::get).toArray())
        .isEqualTo(expected);
    for (int size : new int[] {0, 1, 1023, 1024, 1025, expected.length}) {
      assertThat(list.toArray(size)).isEqualTo(Arrays.copyOf(expected, size));
    }
  }

  @Test
  void replaceAllChangesEarlierValuesButNotLaterOnes() {
    LongList list = new LongList();
    list.put(0, 1);
    list.put(5000, 2);
    list.replaceAll(value -> -value);
    list.put(5001, 3);
    assertThat(list.toArray(5002)).startsWith(-1, 0).endsWith(0, -2, 3);
  }
}
