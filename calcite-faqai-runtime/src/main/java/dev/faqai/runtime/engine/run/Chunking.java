// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.run;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.bind.Terms;
import dev.faqai.runtime.engine.load.Block;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.load.Loader;
import dev.faqai.runtime.engine.load.Partitions;
import dev.faqai.runtime.engine.load.RowHashes;
import dev.faqai.runtime.engine.load.Source;
import dev.faqai.runtime.engine.load.Store;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.PartitionKey;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Scalars;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Cuts the stored inputs into chunks that fit in memory together.
 *
 * <p>Large inputs that share a key are partitioned by it, so that each chunk meets one chunk of the
 * others. A partition that is still too large, as that of a hot key is, has several chunks.
 */
final class Chunking {
  /** Partitions are planned this much smaller than a chunk, to leave room for an uneven deal. */
  private static final double SLACK = 1.5;

  /** Whatever is dealt out is held three times: as read, as selected and as encoded. */
  private static final int DEALING_COPIES = 3;

  private final Execution execution;
  private final QueryPlan plan;
  private final Scalars scalars;
  private final Store store;
  private final Store.Cut cut;
  private final List<Chunks> inputs = new ArrayList<>();

  private Chunking(
      Execution execution, QueryPlan plan, Scalars scalars, Store store, Store.Cut cut) {
    this.execution = execution;
    this.plan = plan;
    this.scalars = scalars;
    this.store = store;
    this.cut = cut;
    Block.Size whole = new Block.Size(Integer.MAX_VALUE, Long.MAX_VALUE, 0);
    for (int input = 0; input < plan.inputs().size(); input++) {
      inputs.add(Chunks.of(Block.pack(store.blocks(input), isLarge(input) ? cut.size() : whole)));
    }
  }

  /** Returns the inputs in rounds, whose answers add up; there is one unless a source streams. */
  static Iterator<Inputs> rounds(
      Execution execution,
      QueryPlan plan,
      Scalars scalars,
      List<Source.Use> uses,
      Loader loader,
      Store store) {
    int source = loader.load();
    int streamed = Lists.transform(uses, Source.Use::source).indexOf(source);
    long widest = 0;
    for (int input = 0; input < uses.size(); input++) {
      List<Block> read =
          input == streamed ? List.of(loader.peek(uses.get(input))) : store.blocks(input);
      widest = Math.max(widest, WorkBytes.ofComputedObjects(execution, plan, scalars, input, read));
    }
    store.addWorkBytesPerRow(widest);
    Store.Cut cut = store.cut(source);
    execution.memory().expect(cut.bytes());
    Chunking chunking = new Chunking(execution, plan, scalars, store, cut);
    Optional<Scalar.Field> field = plan.fieldToPartitionBy().filter(chunking::partitionByField);
    long unpartitioned =
        cut.large()
            & ~(streamed < 0 ? 0 : Variables.of(streamed))
            & ~field.map(distinct -> Variables.of(distinct.input())).orElse(0L);
    List<PartitionKey> keys = unpartitioned == 0 ? List.of() : PartitionKey.of(plan, unpartitioned);
    keys.forEach(chunking::partitionByKey);
    if (streamed < 0) {
      return List.of(new Inputs(chunking.inputs, keys, field, true)).iterator();
    }
    return Iterators.transform(
        loader.stream(uses.get(streamed), cut.size()),
        block -> {
          List<Chunks> round = new ArrayList<>(chunking.inputs);
          round.set(streamed, Chunks.of(List.of(block)));
          return new Inputs(round, keys, field, false);
        });
  }

  private boolean isLarge(int input) {
    return Variables.contains(cut.large(), input);
  }

  /** Puts each value of a field in one chunk; returns false if that would not help, or fails. */
  private boolean partitionByField(Scalar.Field field) {
    int input = field.input();
    boolean groupsSpanChunks = plan.output() == Output.GROUPS && isLarge(1 - input);
    if (inputs.get(input).count() == 1 || groupsSpanChunks) {
      return false;
    }
    // Half-full chunks leave room for values that are fairly common.
    int count = 2 * Ints.saturatedCast(cut.size().blocksFor(store.blocks(input)));
    List<Block> chunks = new ArrayList<>();
    for (List<Block> partition :
        deal(
            input,
            count,
            chunk -> partitionsOf(List.of(chunk.columns().get(field.index())), count, false))) {
      List<Block> packed = Block.pack(partition, cut.size());
      if (packed.size() > 1) {
        return false;
      }
      chunks.addAll(packed);
    }
    inputs.set(input, Chunks.of(chunks));
    return true;
  }

  private void partitionByKey(PartitionKey key) {
    long longest =
        key.terms().keySet().stream()
            .mapToLong(input -> cut.size().blocksFor(store.blocks(input)))
            .max()
            .orElseThrow();
    int count = (int) Math.ceil(SLACK * (double) longest);
    key.terms()
        .forEach(
            (input, terms) -> {
              List<List<Block>> partitions =
                  deal(
                      input,
                      count + 1,
                      chunk -> partitionsOf(chunk, terms, count, key.nullsMatch()));
              Chunks chunks = new Chunks();
              for (int partition = 0; partition <= count; partition++) {
                chunks.add(
                    partition < count ? partition : Chunks.ANY,
                    Block.pack(partitions.get(partition), cut.size()));
              }
              inputs.set(input, chunks);
            });
  }

  private List<List<Block>> deal(int input, int count, Function<Chunk, int[]> partitionOf) {
    Block.Size batch =
        new Block.Size(
            Math.max(cut.size().maxRows(), Partitions.FAN_OUT),
            cut.size().maxBytes() * 2 / DEALING_COPIES,
            cut.size().workBytesPerRow() / DEALING_COPIES);
    return Partitions.deal(store.file(), store.blocks(input), count, batch, partitionOf);
  }

  /** A row whose key throws goes to partition {@code count}, as it must meet all other rows. */
  private int[] partitionsOf(Chunk chunk, List<Scalar> key, int count, boolean nullsMatch) {
    try (Terms terms = new Terms(execution, scalars, chunk)) {
      int[] partitions = partitionsOf(key.stream().map(terms::column).toList(), count, nullsMatch);
      key.forEach(term -> terms.failures(term).stream().forEach(row -> partitions[row] = count));
      return partitions;
    }
  }

  private static int[] partitionsOf(List<Column> columns, int count, boolean nullsMatch) {
    long[] hashes = RowHashes.of(columns, columns.get(0).size(), 0);
    int[] partitions = Arrays.stream(hashes).mapToInt(hash -> Math.floorMod(hash, count)).toArray();
    if (!nullsMatch) {
      // Rows with a NULL may go anywhere, and must not make one partition hot.
      columns.forEach(
          column -> column.nulls().stream().forEach(row -> partitions[row] = Partitions.ANYWHERE));
    }
    return partitions;
  }
}
