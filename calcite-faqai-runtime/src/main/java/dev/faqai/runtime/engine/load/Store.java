// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The rows that have been read, in memory while there is room and in a file beyond that. It decides
 * how large the chunks are in which they are evaluated.
 */
@API(status = API.Status.INTERNAL)
public final class Store implements AutoCloseable {
  /** No source is being streamed. */
  public static final int NONE = -1;

  /**
   * Rows and the work on them may take this much of the memory; the rest is for bags and groups.
   */
  private static final double INPUT_SHARE = 0.7;

  /** Of which the rows that stay in memory take at most this much. */
  private static final double RESIDENT_SHARE = 0.4;

  /** However small the limit, this much for each input, times the square of their number. */
  private static final int LEAST_CHUNK_BYTES = 1 << 12;

  /** The square counts up to this many inputs. */
  private static final int MANY_INPUTS = 8;

  /** A block in the file is small enough for any input's chunks to be made of several. */
  private static final int BLOCKS_PER_CHUNK = 8;

  private static final int MAX_BLOCK_BYTES = 1 << 22;

  private final Execution execution;
  private final List<Source> sources;
  private final List<Source.Use> uses;
  private final SpillFile file;
  private final List<Kept> kept;
  private final Memory.Hold hold;
  private long workBytesPerRow;
  private long residentBytes;

  /** Evaluation needs about {@code workBytesPerRow} for each row of a chunk. */
  public Store(
      Execution execution,
      List<Source> sources,
      List<Source.Use> uses,
      long workBytesPerRow,
      String tempDirectory) {
    this.execution = execution;
    this.sources = sources;
    this.uses = uses;
    this.workBytesPerRow = workBytesPerRow;
    file = new SpillFile(execution, tempDirectory);
    kept = Stream.generate(Kept::new).limit(sources.size()).toList();
    hold = execution.memory().hold("the inputs", 0);
  }

  /** Allows for work on each row that only the data could tell of. */
  public void addWorkBytesPerRow(long bytes) {
    workBytesPerRow += bytes;
  }

  public SpillFile file() {
    return file;
  }

  /** The inputs that read a source, as a bit mask. */
  long inputsOf(int source) {
    return IntStream.range(0, uses.size())
        .filter(input -> uses.get(input).source() == source)
        .mapToLong(Variables::of)
        .sum();
  }

  /** Whether rows of this many bytes can stay in memory. */
  boolean hasRoomFor(long bytes) {
    return residentBytes + bytes <= RESIDENT_SHARE / INPUT_SHARE * budget();
  }

  /** Keeps all rows of a source in memory. A table's own columns are not ours to count. */
  void keep(int source, Chunk chunk) {
    kept.get(source).add(Block.of(chunk));
    residentBytes += sources.get(source) instanceof Source.OfRows ? chunk.bytes() : 0;
    hold.resize(residentBytes);
  }

  /** Writes more rows of a source to the file. */
  void spill(int source, Chunk chunk) {
    for (Block block : Block.pack(List.of(Block.of(chunk)), blockSize())) {
      Block written = file.write(block.fetch());
      kept.get(source).add(written);
      kept.get(source).spilledBytes += written.bytes();
    }
  }

  /** An input's rows, in at least one block. */
  public List<Block> blocks(int input) {
    Source.Use use = uses.get(input);
    List<Block> blocks = kept.get(use.source()).blocks;
    return (blocks.isEmpty()
            ? Stream.of(Block.of(Chunk.empty(sources.get(use.source()).types())))
            : blocks.stream())
        .map(block -> block.project(use.fields()))
        .toList();
  }

  private long budget() {
    // Combinations of chunks multiply with every input, and a few kilobytes are not worth that.
    long inputs = Math.min(uses.size(), MANY_INPUTS);
    long least = LEAST_CHUNK_BYTES * inputs * inputs * uses.size();
    return Math.max((long) (INPUT_SHARE * execution.memory().limit()), least);
  }

  /** The size in which rows are read and written. */
  Block.Size blockSize() {
    return new Block.Size(
            execution.tuning().chunkRows(),
            Math.min(budget() / uses.size(), (long) MAX_BLOCK_BYTES * BLOCKS_PER_CHUNK),
            workBytesPerRow)
        .divide(BLOCKS_PER_CHUNK);
  }

  /**
   * Shares out the memory: inputs that need little stay whole, and the others get equal parts of
   * the rest.
   *
   * @param streamed a source that is taken to be endless, or {@link #NONE}
   */
  public Cut cut(int streamed) {
    long room = Math.max(budget() - residentBytes, budget() / 4);
    long[] costs =
        uses.stream()
            .mapToLong(use -> use.source() == streamed ? Long.MAX_VALUE : cost(use.source()))
            .toArray();
    long[] ascending = Arrays.stream(costs).sorted().toArray();
    int whole = 0;
    for (; whole < costs.length && ascending[whole] <= room / (costs.length - whole); whole++) {
      room -= ascending[whole];
    }
    long share = whole == costs.length ? ascending[whole - 1] : room / (costs.length - whole);
    int maxRows = execution.tuning().chunkRows();
    long large =
        IntStream.range(0, costs.length)
            .filter(
                input -> costs[input] > share || kept.get(uses.get(input).source()).rows > maxRows)
            .mapToLong(Variables::of)
            .sum();
    return new Cut(
        large,
        new Block.Size(maxRows, whole == costs.length ? share + room : share, workBytesPerRow),
        residentBytes + Arrays.stream(costs).map(cost -> Math.min(cost, share)).sum());
  }

  /** Tells other runs what this one will take, with some rows that are not stored yet. */
  void announce(int source, long rows, long bytes) {
    long pending = bytes + rows * workBytesPerRow * Long.bitCount(inputsOf(source));
    long stored = residentBytes + uses.stream().mapToLong(use -> cost(use.source())).sum();
    execution.memory().expect(Math.min(budget(), stored + pending));
  }

  /** What evaluating all of a source's rows at once adds to the memory in use. */
  private long cost(int source) {
    return kept.get(source).spilledBytes + kept.get(source).rows * workBytesPerRow;
  }

  @Override
  public void close() {
    kept.forEach(source -> source.blocks.clear());
    hold.close();
    execution.memory().expect(0);
    file.close();
  }

  /**
   * How to cut the inputs.
   *
   * @param large the inputs that cannot stay whole, as a bit mask
   * @param size the limit on their chunks
   * @param bytes the memory that evaluating one chunk of each input takes
   */
  public record Cut(long large, Block.Size size, long bytes) {}

  /** The rows of one source. */
  private static final class Kept {
    private final List<Block> blocks = new ArrayList<>();
    private long rows;
    private long spilledBytes;

    void add(Block block) {
      blocks.add(block);
      rows += block.rows();
    }
  }
}
