// SPDX-License-Identifier: Apache-2.0
package dev.faqai.load;

import dev.faqai.plan.ValueType;
import dev.faqai.table.ColumnVector;
import java.util.List;
import org.apiguardian.api.API;

/** Consecutive rows of an input, as columns. */
@API(status = API.Status.INTERNAL)
public record Chunk(int size, List<Column> columns) {
  /** Returns one row of NULLs. */
  public static Chunk ofNulls(List<ValueType> types) {
    return new Chunk(
        1,
        types.stream()
            .map(type -> Column.of(type, new ColumnVector.Boxed(new Object[1])))
            .toList());
  }

  Chunk project(List<Integer> fields) {
    return new Chunk(size, fields.stream().map(columns::get).toList());
  }

  Chunk slice(int from, int to) {
    return to - from == size
        ? this
        : new Chunk(to - from, columns.stream().map(column -> column.slice(from, to)).toList());
  }

  long bytes() {
    return columns.stream().mapToLong(Column::bytes).sum();
  }
}
