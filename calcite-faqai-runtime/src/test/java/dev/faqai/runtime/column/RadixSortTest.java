// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The radix sort against a stable comparison sort. */
class RadixSortTest {
  @Test
  void equalsComparisonSort() {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      int size = random.nextInt(seed % 10 == 0 ? 20_000 : 300);
      int keyCount = 1 + random.nextInt(1 << random.nextInt(13));
      int[] keys = seed % 3 == 0 ? null : random.ints(size, -1, keyCount).toArray();
      int shift = random.nextInt(64);
      long[] values =
          random
              .longs(size)
              .map(value -> value >> (shift % 4 == 0 ? random.nextInt(64) : shift))
              .toArray();
      Execution execution =
          Execution.of(3, Tuning.parse("parallelRows:" + (1 << random.nextInt(15))));
      RadixSort.Sorted sorted =
          RadixSort.sort(execution, keys, keys == null ? 1 : keyCount, values, size);
      int[] expected =
          IntStream.range(0, size)
              .boxed()
              .filter(row -> keys == null || keys[row] >= 0)
              .sorted(
                  Comparator.<Integer>comparingInt(row -> keys == null ? 0 : keys[row])
                      .thenComparingLong(row -> values[row]))
              .mapToInt(row -> row)
              .toArray();
      assertThat(sorted.groups().rows()).as("seed %s", seed).isEqualTo(expected);
      assertThat(sorted.values())
          .isEqualTo(Arrays.stream(expected).mapToLong(row -> values[row]).toArray());
      assertThat(sorted.groups().starts()).isEqualTo(Groups.of(keys, size, keyCount).starts());
    }
  }
}
