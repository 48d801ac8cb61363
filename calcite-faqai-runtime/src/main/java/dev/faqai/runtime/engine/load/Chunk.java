// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import com.google.common.collect.Lists;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Consecutive rows of an input, as columns. */
@API(status = API.Status.INTERNAL)
public record Chunk(int size, List<Column> columns) {
  /** Returns one row of NULLs. */
  public static Chunk ofNulls(List<ValueType> types) {
    return new Chunk(1, types.stream().map(type -> Column.of(type, new Object[1])).toList());
  }

  static Chunk empty(List<ValueType> types) {
    return new Chunk(0, types.stream().map(type -> new ColumnBuilder(type, 0).build()).toList());
  }

  Chunk project(List<Integer> fields) {
    return new Chunk(size, fields.stream().map(columns::get).toList());
  }

  Chunk slice(int from, int to) {
    return to - from == size ? this : select(Rows.range(from, to));
  }

  /** Returns at most some rows, evenly spaced. */
  public Chunk sample(int count) {
    int taken = Math.min(count, size);
    return select(
        IntStream.range(0, taken).map(i -> (int) ((2L * i + 1) * size / (2L * taken))).toArray());
  }

  Chunk select(int[] rows) {
    return new Chunk(rows.length, columns.stream().map(column -> column.select(rows)).toList());
  }

  /** Returns the rows of some chunks, at least one, one after another. */
  static Chunk concat(List<Chunk> chunks) {
    return chunks.size() == 1
        ? chunks.get(0)
        : new Chunk(
            chunks.stream().mapToInt(Chunk::size).sum(),
            IntStream.range(0, chunks.get(0).columns.size())
                .mapToObj(
                    field ->
                        Column.concat(Lists.transform(chunks, chunk -> chunk.columns.get(field))))
                .toList());
  }

  long bytes() {
    return columns.stream().mapToLong(Column::bytes).sum();
  }
}
