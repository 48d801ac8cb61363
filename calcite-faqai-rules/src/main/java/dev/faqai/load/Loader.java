// SPDX-License-Identifier: Apache-2.0
package dev.faqai.load;

import com.google.common.collect.AbstractIterator;
import com.google.common.io.Closer;
import dev.faqai.plan.Output;
import dev.faqai.plan.QueryPlan;
import dev.faqai.plan.Scalar;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Reads the sources in turns, which finds the largest without statistics.
 *
 * <p>If all fit in memory together with the work on them, each is one chunk. Otherwise those still
 * being read are cut into chunks and written to a file, until only one is left. If the answer is
 * linear in that one, it is never stored: each of its chunks is evaluated as it arrives.
 */
@API(status = API.Status.INTERNAL)
public final class Loader implements AutoCloseable {
  private static final int TURN_ROWS = 4096;

  /** The chunks in use may take this much of the memory; the rest is for bags and groups. */
  private static final double MEMORY_SHARE = 0.7;

  private final Execution execution;
  private final QueryPlan plan;
  private final List<Source.Use> uses;
  private final List<SourceReader> readers;
  private final List<List<Supplier<Chunk>>> stored = new ArrayList<>();
  private final long workBytesPerRow;
  private final SpillFile file;
  private final Memory.Hold hold;
  private int chunkRows;
  private int streamed = -1;
  private long nanos;

  /** Opens nothing yet. Evaluation needs about {@code workBytesPerRow} for each row of a chunk. */
  public Loader(
      Execution execution,
      QueryPlan plan,
      List<Source> sources,
      List<Source.Use> uses,
      long workBytesPerRow,
      String tempDirectory) {
    this.execution = execution;
    this.plan = plan;
    this.uses = uses;
    this.workBytesPerRow = workBytesPerRow;
    readers = sources.stream().map(source -> new SourceReader(execution, source)).toList();
    sources.forEach(source -> stored.add(new ArrayList<>()));
    file = new SpillFile(execution, tempDirectory);
    hold = execution.memory().hold("the inputs", 0);
    chunkRows = execution.tuning().chunkRows();
  }

  /** Returns the inputs in rounds, whose answers add up; there is one unless a source streams. */
  public Iterator<Inputs> load() {
    readInTurns();
    Optional<Scalar.Field> partitionedBy = plan.fieldToPartitionBy().filter(this::partition);
    if (streamed < 0) {
      return List.of(new Inputs(uses, stored, true, partitionedBy)).iterator();
    }
    SourceReader reader = readers.get(streamed);
    Iterator<Supplier<Chunk>> written = stored.get(streamed).iterator();
    return new AbstractIterator<>() {
      @Override
      protected @Nullable Inputs computeNext() {
        while (!written.hasNext() && !reader.isExhausted() && reader.pendingRows() < chunkRows) {
          readTurn(reader);
        }
        if (!written.hasNext() && reader.pendingRows() == 0) {
          return endOfData();
        }
        Chunk chunk = written.hasNext() ? written.next().get() : reader.takeChunk();
        List<List<Supplier<Chunk>>> round = new ArrayList<>(stored);
        round.set(streamed, List.of(() -> chunk));
        return new Inputs(uses, round, false, partitionedBy);
      }
    };
  }

  private void readInTurns() {
    List<Integer> open =
        IntStream.range(0, readers.size()).boxed().collect(Collectors.toCollection(ArrayList::new));
    boolean overflowed = false;
    long residentCost = 0;
    while (!open.isEmpty()) {
      if (overflowed && open.size() == 1 && canStream(open.get(0))) {
        streamed = open.get(0);
        return;
      }
      for (Integer source : List.copyOf(open)) {
        SourceReader reader = readers.get(source);
        if (reader.pendingRows() >= chunkRows) {
          stored.get(source).add(file.write(reader.takeChunk()));
        }
        readTurn(reader);
        if (reader.isExhausted()) {
          open.remove(source);
          residentCost += cost(source);
          keepLastChunk(source);
        }
      }
      int longest =
          open.stream().mapToInt(source -> readers.get(source).pendingRows()).max().orElse(0);
      if (!overflowed
          && longest > 0
          && (longest >= chunkRows
              || residentCost + open.stream().mapToLong(this::cost).sum()
                  > MEMORY_SHARE * execution.memory().limit())) {
        overflowed = true;
        chunkRows = longest;
        hold.grow(
            open.stream()
                .mapToLong(
                    source -> readers.get(source).pendingBytes() * inputsOf(source).count() / 2)
                .sum());
      }
    }
  }

  /** Deals a source's chunks out by a field; returns false if that would not help, or fails. */
  private boolean partition(Scalar.Field field) {
    Source.Use use = uses.get(field.input());
    List<Supplier<Chunk>> chunks = stored.get(use.source());
    boolean groupsSpanChunks =
        plan.output() == Output.GROUPS
            && (streamed >= 0 || stored.get(uses.get(1 - field.input()).source()).size() > 1);
    List<Supplier<Chunk>> dealt =
        chunks.size() == 1 || groupsSpanChunks
            ? null
            : Partitions.byField(
                execution, file, chunks, use.fields().get(field.index()), chunkRows);
    if (dealt != null) {
      stored.set(use.source(), dealt);
    }
    return dealt != null;
  }

  private void keepLastChunk(int source) {
    Chunk chunk = readers.get(source).takeChunk();
    List<Supplier<Chunk>> chunks = stored.get(source);
    if (chunks.isEmpty()) {
      hold.grow(chunk.bytes());
      chunks.add(() -> chunk);
    } else if (chunk.size() > 0) {
      chunks.add(file.write(chunk));
    }
  }

  private void readTurn(SourceReader reader) {
    execution.checkCancelled();
    long start = System.nanoTime();
    // A turn is a small step towards the limit, however low that is.
    long affordable = execution.memory().limit() / workBytesPerRow / uses.size() / 16;
    reader.read(
        (int)
            Math.max(
                1, Math.min(Math.min(TURN_ROWS, affordable), chunkRows - reader.pendingRows())));
    nanos += System.nanoTime() - start;
  }

  private long cost(int source) {
    SourceReader reader = readers.get(source);
    return reader.pendingBytes()
        + reader.pendingRows() * workBytesPerRow * inputsOf(source).count();
  }

  private IntStream inputsOf(int source) {
    return IntStream.range(0, uses.size()).filter(input -> uses.get(input).source() == source);
  }

  private boolean canStream(int source) {
    return inputsOf(source).count() == 1
        && inputsOf(source).allMatch(plan::isLinearIn)
        && plan.fieldToPartitionBy().stream()
            .noneMatch(field -> uses.get(field.input()).source() == source);
  }

  /** The rows read so far for each input. */
  public List<Long> rowCounts() {
    return uses.stream().map(use -> readers.get(use.source()).rowsRead()).toList();
  }

  /** The time spent reading so far. */
  public Duration time() {
    return Duration.ofNanos(nanos);
  }

  /** Closes every source and deletes the file, even if one of them fails to close. */
  @Override
  public void close() {
    try (Closer closer = Closer.create()) {
      closer.register(file::close);
      readers.forEach(reader -> closer.register(reader::close));
      stored.clear();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
