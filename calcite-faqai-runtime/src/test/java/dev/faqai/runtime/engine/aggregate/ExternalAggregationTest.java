// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.aggregate;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.load.SpillFile;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExternalAggregationTest {
  private static final int TABLE_ROWS = 10;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 40, 1000})
  void everyKeyComesOnceWithItsTotalFromASmallTable(int keys) {
    // A table is looked at between blocks, which are no larger than the table that spilled them.
    assertThat(
            aggregateAll(
                new Random(keys)
                    .ints(2000, 0, keys)
                    .mapToObj(key -> key == 0 ? null : "k" + key)
                    .toList()))
        .allSatisfy(size -> assertThat(size).isLessThanOrEqualTo(2 * TABLE_ROWS));
  }

  @Test
  void keysOfOneHashCodeAreMergedTogetherInTheEnd() {
    List<String> colliding =
        Lists.cartesianProduct(Collections.nCopies(5, List.of("Aa", "BB"))).stream()
            .map(parts -> String.join("", parts))
            .toList();
    assertThat(aggregateAll(Stream.concat(colliding.stream(), colliding.stream()).toList()))
        .containsExactly(32);
  }

  /** Asserts that the keys are counted right, and returns the size of each table that had some. */
  private List<Integer> aggregateAll(List<String> keys) {
    Execution execution = Execution.of(1, Tuning.parse("chunkRows:" + TABLE_ROWS));
    Accumulator count = Accumulator.of(aggregate(AggregateKind.COUNT, BIGINT), RoundingMode.DOWN);
    Grouping grouping = Grouping.byKeys(List.of(field(0, TEXT)), List.of(0));
    GroupTable table = new GroupTable(grouping, List.of(count));
    Map<Object, Object> counts = new HashMap<>();
    List<Integer> sizes = new ArrayList<>();
    try (SpillFile file = new SpillFile(execution, folder.toString())) {
      ExternalAggregation external =
          new ExternalAggregation(new SpillContext(execution, file, 1), table);
      assertThat(external.isEmpty()).isTrue();
      for (List<String> batch : Lists.partition(keys, TABLE_ROWS)) {
        batch.forEach(
            key -> count.add(table.find(new Object[] {key}), new Object[0], ExactNumber.ONE));
        external.spill();
      }
      Object[] key = new Object[1];
      external
          .merge(() -> IntStream.range(0, table.size()).iterator())
          .forEachRemaining(
              group -> {
                grouping.readKeys(group, key);
                assertThat(counts.put(key[0], count.result(group))).isNull();
                if (group == 0) {
                  sizes.add(table.size());
                }
              });
    }
    Map<Object, Long> expected = new HashMap<>();
    keys.forEach(key -> expected.merge(key, 1L, Long::sum));
    assertThat(counts).isEqualTo(expected);
    return sizes;
  }
}
