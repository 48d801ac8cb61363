// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.run;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.faqai.runtime.engine.load.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The chunks of one input, each perhaps of one partition by a join key. */
final class Chunks {
  /** The partition of a chunk that may have any key. It is less than all others. */
  static final int ANY = -1;

  /** The number that stands for an input's row of NULLs. */
  static final int PADDING = -1;

  private final List<Block> blocks = new ArrayList<>();
  private final List<Integer> partitions = new ArrayList<>();
  private final ListMultimap<Integer, Integer> byPartition = ArrayListMultimap.create();

  static Chunks of(List<Block> blocks) {
    Chunks chunks = new Chunks();
    chunks.add(ANY, blocks);
    return chunks;
  }

  void add(int partition, List<Block> more) {
    for (Block block : more) {
      byPartition.put(partition, blocks.size());
      partitions.add(partition);
      blocks.add(block);
    }
  }

  int count() {
    return blocks.size();
  }

  Block get(int chunk) {
    return blocks.get(chunk);
  }

  int partitionOf(int chunk) {
    return chunk == PADDING ? ANY : partitions.get(chunk);
  }

  /** The chunks that may have a key of a partition. */
  List<Integer> meeting(int partition) {
    return partition == ANY
        ? IntStream.range(0, count()).boxed().toList()
        : Stream.concat(byPartition.get(partition).stream(), byPartition.get(ANY).stream())
            .toList();
  }
}
