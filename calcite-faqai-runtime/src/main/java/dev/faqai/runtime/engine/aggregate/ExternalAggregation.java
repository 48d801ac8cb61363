// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import com.google.common.collect.Iterators;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.load.Block;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.ChunkBuilder;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.load.Partitions;
import dev.faqai.runtime.engine.load.RowHashes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * External hash aggregation. Entries that did not fit in memory are partitioned by their keys, and
 * merged later one partition at a time. A partition that is still too large is partitioned again.
 */
final class ExternalAggregation {
  /** Keys that are together after this many partitionings have one hash code, and will stay so. */
  private static final int MAX_DEPTH = 6;

  /** Besides its value, what a column of a row takes in a table. */
  private static final int BYTES_PER_CELL = 32;

  private static final int MAX_BATCH_BYTES = 1 << 24;
  private static final int CHECK_MASK = 15;

  private final SpillContext spill;
  private final SpillableTable table;
  private final int depth;
  private final Partitions partitions;
  private boolean empty = true;

  /** The entries will be merged in {@code table}. */
  ExternalAggregation(SpillContext spill, SpillableTable table) {
    this(spill, table, 0);
  }

  private ExternalAggregation(SpillContext spill, SpillableTable table, int depth) {
    this.spill = spill;
    this.table = table;
    this.depth = depth;
    partitions = new Partitions(spill.file(), Partitions.FAN_OUT);
  }

  boolean isEmpty() {
    return empty;
  }

  /** Moves the table's own entries here. */
  void spill() {
    add(table.size(), (row, entry) -> table.save(entry, row));
    table.clear();
  }

  /** Adds entries, each of which {@code save} writes to a row of the table's types. */
  void add(int count, ObjIntConsumer<@Nullable Object[]> save) {
    @Nullable Object[] row = new Object[table.types().size()];
    ChunkBuilder batch = new ChunkBuilder(table.types(), Rows.all(row.length));
    long batchBytes = Math.min(MAX_BATCH_BYTES, spill.room() / 2);
    for (int entry = 0; entry < count; entry++) {
      spill.execution().poll(entry);
      save.accept(row, entry);
      batch.add(row);
      if (entry == count - 1
          || ((entry & CHECK_MASK) == CHECK_MASK && batch.bytes() > batchBytes)) {
        deal(batch.take());
      }
    }
  }

  private void deal(Chunk chunk) {
    // The inputs were partitioned with seed 0, perhaps by the same key.
    long[] hashes =
        RowHashes.of(chunk.columns().subList(0, table.keyCount()), chunk.size(), depth + 1L);
    partitions.add(
        chunk,
        Arrays.stream(hashes).mapToInt(hash -> Math.floorMod(hash, Partitions.FAN_OUT)).toArray());
    empty = false;
  }

  /**
   * Fills the table again and again, and returns a result of it each time. Every key comes once,
   * with all its entries merged. The table must be empty, and a result be used up before the next
   * is asked for.
   */
  <T> Iterator<T> merge(Supplier<Iterator<T>> result) {
    return Iterators.concat(Iterators.transform(runs().iterator(), run -> merge(run, result)));
  }

  /** Joins small partitions, as each filling of the table has a fixed cost. */
  private List<List<Block>> runs() {
    Block.Size size = step();
    List<List<Block>> runs = new ArrayList<>();
    List<Block> run = new ArrayList<>();
    for (List<Block> partition : partitions.all()) {
      if (!run.isEmpty()
          && size.blocksFor(Stream.concat(run.stream(), partition.stream()).toList()) > 1) {
        runs.add(run);
        run = new ArrayList<>();
      }
      run.addAll(partition);
    }
    runs.add(run);
    return runs;
  }

  private Block.Size step() {
    Block.Size step = spill.step();
    return new Block.Size(
        step.maxRows(), step.maxBytes(), (long) BYTES_PER_CELL * table.keyCount());
  }

  private <T> Iterator<T> merge(List<Block> run, Supplier<Iterator<T>> result) {
    table.clear();
    ExternalAggregation deeper = new ExternalAggregation(spill, table, depth + 1);
    @Nullable Object[] row = new Object[table.types().size()];
    for (Block block : run) {
      if (depth < MAX_DEPTH && spill.isFull(table.size(), table.bytes())) {
        deeper.spill();
      }
      Chunk chunk = block.fetch();
      Column[] columns = chunk.columns().toArray(Column[]::new);
      for (int entry = 0; entry < chunk.size(); entry++) {
        for (int i = 0; i < row.length; i++) {
          row[i] = columns[i].get(entry);
        }
        table.merge(row);
      }
    }
    if (deeper.isEmpty()) {
      return result.get();
    }
    deeper.spill();
    return deeper.merge(result);
  }
}
