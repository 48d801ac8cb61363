// SPDX-License-Identifier: Apache-2.0
package dev.faqai.load;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Ints;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.table.ColumnVector;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Reads one source, a few rows at a time, into the chunk that is being built. */
final class SourceReader implements AutoCloseable {
  private final Source source;
  private final Memory.Hold hold;
  private Source.@Nullable RowReader rows;
  private @Nullable Chunk whole;
  private ColumnBuilder[] builders = {};
  private int pending;
  private long rowsRead;
  private boolean exhausted;

  SourceReader(Execution execution, Source source) {
    this.source = source;
    hold = execution.memory().hold("reading an input", 0);
  }

  /** Adds up to {@code count} rows to the chunk. */
  void read(int count) {
    int read =
        source instanceof Source.OfRows ofRows
            ? readRows(ofRows, count)
            : takeColumns((Source.OfColumns) source, count);
    pending += read;
    rowsRead += read;
  }

  private int readRows(Source.OfRows ofRows, int count) {
    if (pending == 0) {
      builders =
          source.types().stream()
              .map(type -> new ColumnBuilder(type, 0))
              .toArray(ColumnBuilder[]::new);
    }
    hold.resize(Arrays.stream(builders).mapToLong(builder -> builder.bytesAfter(count)).sum());
    Source.RowReader reader = rows == null ? ofRows.open().get() : rows;
    rows = reader;
    int[] positions = Ints.toArray(ofRows.positions());
    ColumnBuilder[] columns = builders;
    for (int i = 0; i < count; i++) {
      @Nullable Object[] row = reader.next();
      if (row == null) {
        exhausted = true;
        closeRows();
        return i;
      }
      for (int field = 0; field < positions.length; field++) {
        columns[field].add(row[positions[field]]);
      }
    }
    return count;
  }

  private int takeColumns(Source.OfColumns ofColumns, int count) {
    if (whole == null) {
      List<ColumnVector> vectors = ofColumns.columns().get();
      List<Column> columns =
          IntStream.range(0, vectors.size())
              .mapToObj(i -> Column.of(source.types().get(i), vectors.get(i)))
              .toList();
      checkArgument(
          columns.size() == source.types().size()
              && columns.stream().map(Column::size).distinct().count() == 1,
          "A ColumnarTable must return one column for each field asked for, all of one length");
      whole = new Chunk(columns.get(0).size(), columns);
    }
    int taken = (int) Math.min(count, whole.size() - rowsRead);
    exhausted = rowsRead + taken == whole.size();
    return taken;
  }

  /** Returns the rows added since the last call; the caller accounts for them from here on. */
  Chunk takeChunk() {
    Chunk chunk =
        whole != null
            ? whole.slice((int) rowsRead - pending, (int) rowsRead)
            : new Chunk(pending, Arrays.stream(builders).map(ColumnBuilder::build).toList());
    builders = new ColumnBuilder[0];
    pending = 0;
    hold.close();
    return chunk;
  }

  int pendingRows() {
    return pending;
  }

  long pendingBytes() {
    return whole != null
        ? (long) Long.BYTES * pending * source.types().size()
        : Arrays.stream(builders).mapToLong(builder -> builder.bytesAfter(0)).sum();
  }

  long rowsRead() {
    return rowsRead;
  }

  boolean isExhausted() {
    return exhausted;
  }

  private void closeRows() {
    Source.RowReader open = rows;
    rows = null;
    if (open != null) {
      open.close();
    }
  }

  @Override
  public void close() {
    hold.close();
    closeRows();
  }
}
