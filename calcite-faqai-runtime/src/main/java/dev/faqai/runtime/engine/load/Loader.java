// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.io.Closer;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.PartitionKey;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Relevance;
import dev.faqai.runtime.exec.Execution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Reads the sources into a {@link Store}, one at a time, since an open source may hold a connection
 * that the next one would wait for. The smallest by estimate goes first.
 *
 * <p>If the last is too large to be evaluated whole and the answer is linear in it, it is streamed:
 * each of its chunks is evaluated as it arrives, and never stored.
 *
 * <p>A source is not opened if empty inputs have made it irrelevant. For the same reason, the
 * failure of a source is the query's only once it is clear that its rows matter.
 */
@API(status = API.Status.INTERNAL)
public final class Loader implements AutoCloseable {
  /** A streamed chunk is read in small steps, so that it ends near its limit. */
  private static final int TURNS_PER_CHUNK = 16;

  private final Execution execution;
  private final QueryPlan plan;
  private final List<Source> sources;
  private final Store store;
  private final Map<Integer, SourceReader> readers = new LinkedHashMap<>();
  private final Deque<Integer> waiting;
  private final long[] columnRows;
  private long columnNanos;
  private long emptyInputs;
  private int streamed = Store.NONE;
  private int suspended = Store.NONE;

  /** Opens nothing yet. */
  public Loader(Execution execution, QueryPlan plan, List<Source> sources, Store store) {
    this.execution = execution;
    this.plan = plan;
    this.sources = sources;
    this.store = store;
    columnRows = new long[sources.size()];
    waiting =
        IntStream.range(0, sources.size())
            .boxed()
            .sorted(Comparator.comparingDouble(source -> sources.get(source).estimatedRows()))
            .collect(Collectors.toCollection(ArrayDeque::new));
  }

  /** Reads all sources but one to be streamed, and returns that one or {@link Store#NONE}. */
  public int load() {
    while (!waiting.isEmpty()) {
      int source = waiting.remove();
      if (!isRelevant(source, emptyInputs)) {
        Optional.ofNullable(readers.get(source)).ifPresent(SourceReader::close);
      } else if (sources.get(source) instanceof Source.OfRows rows) {
        read(source, readers.computeIfAbsent(source, unused -> new SourceReader(execution, rows)));
      } else {
        take(source, (Source.OfColumns) sources.get(source));
      }
      raiseRelevantFailure();
    }
    return streamed;
  }

  private void take(int source, Source.OfColumns columns) {
    execution.checkCancelled();
    long start = System.nanoTime();
    Chunk chunk = columns.columns().get();
    columnNanos += System.nanoTime() - start;
    columnRows[source] = chunk.size();
    emptyInputs |= chunk.size() == 0 ? store.inputsOf(source) : 0;
    store.keep(source, chunk);
  }

  private void read(int source, SourceReader reader) {
    boolean mayStream = waiting.isEmpty() && isWorthStreaming(source);
    boolean spilling = false;
    for (reader.readTurn(store.blockSize());
        !reader.hasEnded();
        reader.readTurn(store.blockSize())) {
      raiseRelevantFailure();
      boolean overflows = spilling || !store.hasRoomFor(reader.pendingBytes());
      if (mayStream && (overflows || reader.exceeds(store.cut(source).size()))) {
        streamed = source;
        return;
      } else if (overflows && !spilling && canOnlyWait(source)) {
        suspended = source;
        waiting.add(source);
        return;
      } else if (overflows && (!spilling || reader.exceeds(store.blockSize().divide(2)))) {
        spilling = true;
        store.spill(source, reader.takeChunk());
      }
      store.announce(source, reader.pendingRows(), reader.pendingBytes());
    }
    Chunk last = reader.takeChunk();
    if (reader.failure() != null) {
      return;
    } else if (spilling) {
      store.spill(source, last);
    } else {
      store.keep(source, last);
    }
    emptyInputs |= reader.rowsRead() == 0 ? store.inputsOf(source) : 0;
  }

  /**
   * With nowhere to spill, the one way to an answer is to leave a large source open while the
   * others are read, and to stream it then.
   */
  private boolean canOnlyWait(int source) {
    return suspended == Store.NONE
        && !waiting.isEmpty()
        && isLinearIn(source)
        && !store.file().tryOpen();
  }

  private boolean isWorthStreaming(int source) {
    long input = store.inputsOf(source);
    return source == suspended
        || (isLinearIn(source)
            // Groups are returned only after the last row has been read.
            && (plan.output() == Output.GROUPS
                || ((Source.OfRows) sources.get(source)).mayStayOpen())
            && plan.fieldToPartitionBy().stream()
                .noneMatch(field -> Variables.contains(input, field.input()))
            && PartitionKey.of(plan, store.cut(source).large()).stream()
                .noneMatch(key -> (key.inputs() & input) != 0));
  }

  private boolean isLinearIn(int source) {
    long inputs = store.inputsOf(source);
    return Long.bitCount(inputs) == 1 && plan.isLinearIn(Long.numberOfTrailingZeros(inputs));
  }

  private boolean isRelevant(int source, long empty) {
    return (Relevance.of(plan, empty) & store.inputsOf(source)) != 0;
  }

  /** Throws the first failure that would matter even if all that is still unread were empty. */
  private void raiseRelevantFailure() {
    readers.forEach(
        (source, reader) -> {
          RuntimeException failure = reader.failure();
          if (failure != null
              && isRelevant(
                  source, emptyInputs | waiting.stream().mapToLong(store::inputsOf).sum())) {
            throw failure;
          }
        });
  }

  /** Returns what has been read of the streamed source; valid until more is. */
  public Block peek(Source.Use use) {
    return Block.of(requireNonNull(readers.get(streamed)).peek().project(use.fields()));
  }

  /** Returns the rows of the streamed source, which is one input, in chunks of at most a size. */
  public Iterator<Block> stream(Source.Use use, Block.Size size) {
    SourceReader reader = requireNonNull(readers.get(streamed));
    Block.Size turn = size.divide(TURNS_PER_CHUNK);
    Block.Size nearlyFull =
        new Block.Size(
            size.maxRows() - turn.maxRows() + 1,
            size.maxBytes() - turn.maxBytes(),
            size.workBytesPerRow());
    return Iterators.concat(
        new AbstractIterator<Iterator<Block>>() {
          @Override
          protected @Nullable Iterator<Block> computeNext() {
            while (!reader.hasEnded() && !reader.exceeds(nearlyFull)) {
              reader.readTurn(turn);
            }
            raiseRelevantFailure();
            if (reader.pendingRows() == 0) {
              return endOfData();
            }
            Block read = Block.of(reader.takeChunk().project(use.fields()));
            return Block.pack(List.of(read), size).iterator();
          }
        });
  }

  /** The rows read so far from a source. */
  public long rowsRead(int source) {
    SourceReader reader = readers.get(source);
    return reader == null ? columnRows[source] : reader.rowsRead();
  }

  /** The time spent reading so far. */
  public Duration time() {
    return Duration.ofNanos(
        columnNanos + readers.values().stream().mapToLong(SourceReader::nanos).sum());
  }

  /** Closes every source and the store, even if one of them fails to close. */
  @Override
  public void close() {
    try (Closer closer = Closer.create()) {
      closer.register(store::close);
      readers.values().forEach(reader -> closer.register(reader::close));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
