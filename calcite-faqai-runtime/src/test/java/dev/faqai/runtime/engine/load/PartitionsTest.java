// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import static dev.faqai.runtime.engine.TestPlans.execution;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random rows full of ties go through the file, and are compared with what went in. */
class PartitionsTest {
  private static final List<ValueType> TYPES =
      Stream.of(
              ValueType.Kind.DECIMAL,
              ValueType.Kind.INTEGER,
              ValueType.Kind.DOUBLE,
              ValueType.Kind.COMPARABLE,
              ValueType.Kind.OTHER)
          .map(ValueType::of)
          .toList();

  private static final List<String> STRINGS = List.of("", "?", "\u00ff", "\u4e16", "a\ud800");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 32, 33, 1500})
  void everyRowComesBackUnchangedAndEqualKeysMeet(int count) {
    Random random = new Random(count);
    List<List<Object>> rows = new ArrayList<>();
    List<Block> blocks = new ArrayList<>();
    ChunkBuilder builder = new ChunkBuilder(TYPES, Rows.all(TYPES.size()));
    for (int block = 0; block < 12; block++) {
      for (int i = random.nextInt(60); i > 0; i--) {
        Object[] row = row(random, block);
        builder.add(row);
        rows.add(Arrays.asList(row));
      }
      blocks.add(Block.of(builder.take()));
    }
    Block.Size size = new Block.Size(1 + random.nextInt(80), 9_000, 8);
    List<List<Object>> back = new ArrayList<>();
    Map<BigDecimal, Integer> partitionOfKey = new TreeMap<>();
    try (SpillFile file = new SpillFile(Execution.of(1, Tuning.DEFAULT), folder.toString())) {
      List<List<Block>> partitions =
          Partitions.deal(file, blocks, count, size, chunk -> byFirstColumn(chunk, count));
      assertThat(partitions).hasSize(count);
      for (int partition = 0; partition < count; partition++) {
        for (Block block : Block.pack(partitions.get(partition), size)) {
          assertThat(block.rows()).isLessThanOrEqualTo(size.maxRows());
          for (List<Object> row : rowsOf(block.fetch())) {
            back.add(row);
            assertThat(partitionOfKey.put((BigDecimal) row.get(0), partition))
                .isIn(null, partition);
          }
        }
      }
    }
    assertThat(back).containsExactlyInAnyOrderElementsOf(rows);
  }

  /** Blocks differ in the scale of the key, and in whether their objects can be serialized. */
  private static Object[] row(Random random, int block) {
    return new Object[] {
      BigDecimal.valueOf(random.nextInt(40) - 9, 1)
          .setScale(1 + (block % 4 == 0 ? random.nextInt(25) : block % 3)),
      random.nextBoolean() ? null : random.nextInt(3),
      List.of(-0d, 0d, Double.NaN, 0.1).get(random.nextInt(4)),
      random.nextBoolean() ? null : STRINGS.get(random.nextInt(STRINGS.size())),
      block % 5 == 0 ? new Object() : new UUID(0, random.nextInt(3))
    };
  }

  private static int[] byFirstColumn(Chunk chunk, int count) {
    return Arrays.stream(RowHashes.of(chunk.columns().subList(0, 1), chunk.size(), 0))
        .mapToInt(hash -> Math.floorMod(hash, count))
        .toArray();
  }

  private static List<List<Object>> rowsOf(Chunk chunk) {
    return IntStream.range(0, chunk.size())
        .mapToObj(row -> chunk.columns().stream().map(column -> column.get(row)).toList())
        .toList();
  }

  @Test
  void rowsThatMayGoAnywhereAreSpreadEvenlyOverAllButTheLastPartition() {
    Block rows = Block.of(Table.random(new Random(1), 40).chunk());
    try (SpillFile file = new SpillFile(execution(), folder.toString())) {
      assertThat(
              Partitions.deal(
                  file,
                  List.of(rows),
                  5,
                  new Block.Size(7, 9_000, 0),
                  chunk ->
                      IntStream.generate(() -> Partitions.ANYWHERE).limit(chunk.size()).toArray()))
          .map(blocks -> blocks.stream().mapToInt(Block::rows).sum())
          .containsExactly(10, 10, 10, 10, 0);
    }
  }
}
