// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import com.google.common.primitives.Ints;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Reads a source of rows, a few at a time, into the chunk that is being built. */
final class SourceReader implements AutoCloseable {
  private static final int TURN_ROWS = 4096;

  /** Rows can be of any width, so a turn looks at its bytes this often. */
  private static final int CHECK_MASK = 15;

  private final Execution execution;
  private final Source.OfRows source;
  private final ChunkBuilder pending;
  private final Memory.Hold hold;
  private Source.@Nullable RowReader rows;
  private @Nullable RuntimeException failure;
  private long rowsRead;
  private long nanos;
  private boolean ended;

  SourceReader(Execution execution, Source.OfRows source) {
    this.execution = execution;
    this.source = source;
    pending = new ChunkBuilder(source.types(), Ints.toArray(source.positions()));
    hold = execution.memory().hold("reading an input", 0);
  }

  /**
   * Adds at least one row and about a block of some size at most, unless the source ends or fails.
   * Either closes it.
   */
  void readTurn(Block.Size size) {
    execution.checkCancelled();
    long start = System.nanoTime();
    int before = pending.size();
    long affordable = size.maxBytes() / Math.max(1, size.workBytesPerRow());
    try {
      read(
          (int) Math.max(1, Math.min(Math.min(TURN_ROWS, size.maxRows()), affordable)),
          pending.bytes() + size.maxBytes());
    } catch (RuntimeException e) {
      failure = e;
      ended = true;
    }
    rowsRead += pending.size() - before;
    nanos += System.nanoTime() - start;
    hold.resize(pending.bytes());
    if (ended) {
      closeRows();
    }
  }

  private void read(int count, long maxBytes) {
    Source.RowReader reader = rows == null ? source.open().get() : rows;
    rows = reader;
    for (int i = 0; i < count; i++) {
      @Nullable Object[] row = reader.next();
      if (row == null) {
        ended = true;
        return;
      }
      pending.add(row);
      if ((i & CHECK_MASK) == 0 && pending.bytes() > maxBytes) {
        return;
      }
    }
  }

  /** Returns the rows added since the last call; the caller accounts for them from here on. */
  Chunk takeChunk() {
    hold.close();
    return pending.take();
  }

  Chunk peek() {
    return pending.peek();
  }

  int pendingRows() {
    return pending.size();
  }

  long pendingBytes() {
    return pending.bytes();
  }

  /** Whether the rows added since the last chunk was taken are more than a block of some size. */
  boolean exceeds(Block.Size size) {
    return size.blocksFor(pending.size(), pending.bytes()) > 1;
  }

  long rowsRead() {
    return rowsRead;
  }

  long nanos() {
    return nanos;
  }

  boolean hasEnded() {
    return ended;
  }

  /** What ended the source early, if anything did. */
  @Nullable RuntimeException failure() {
    return failure;
  }

  private void closeRows() {
    Source.RowReader open = rows;
    rows = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (RuntimeException e) {
      if (failure == null) {
        throw e;
      } else if (!e.equals(failure)) {
        failure.addSuppressed(e);
      }
    }
  }

  @Override
  public void close() {
    hold.close();
    closeRows();
  }
}
