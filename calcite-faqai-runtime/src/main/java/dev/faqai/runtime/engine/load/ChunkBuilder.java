// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import dev.faqai.runtime.engine.plan.ValueType;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Collects rows into a {@link Chunk}. */
@API(status = API.Status.INTERNAL)
public final class ChunkBuilder {
  private final List<ValueType> types;
  private final int[] positions;
  private final ColumnBuilder[] columns;
  private int size;

  /** Takes the values at some positions of each row, which have the given types. */
  public ChunkBuilder(List<ValueType> types, int[] positions) {
    this.types = types;
    this.positions = positions;
    columns = types.stream().map(type -> new ColumnBuilder(type, 0)).toArray(ColumnBuilder[]::new);
  }

  public void add(@Nullable Object[] row) {
    for (int field = 0; field < positions.length; field++) {
      columns[field].add(row[positions[field]]);
    }
    size++;
  }

  public int size() {
    return size;
  }

  public long bytes() {
    long bytes = 0;
    for (ColumnBuilder column : columns) {
      bytes += column.bytes();
    }
    return bytes;
  }

  /** Returns the rows so far, in a chunk that is valid until the next is added. */
  Chunk peek() {
    return new Chunk(size, Arrays.stream(columns).map(ColumnBuilder::build).toList());
  }

  /** Returns the rows added since the last call. */
  public Chunk take() {
    Chunk chunk = peek();
    Arrays.setAll(columns, field -> new ColumnBuilder(types.get(field), 0));
    size = 0;
    return chunk;
  }
}
