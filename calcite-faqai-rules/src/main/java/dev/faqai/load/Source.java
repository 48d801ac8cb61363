// SPDX-License-Identifier: Apache-2.0
package dev.faqai.load;

import dev.faqai.plan.ValueType;
import dev.faqai.table.ColumnVector;
import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Where the rows of one or more inputs come from. It is read once. */
@API(status = API.Status.INTERNAL)
public sealed interface Source {
  /** The types of the fields that are loaded. */
  List<ValueType> types();

  /** Rows, of which the fields at {@code positions} are loaded. */
  record OfRows(List<ValueType> types, List<Integer> positions, Supplier<RowReader> open)
      implements Source {}

  /** Columns that are in memory already; there is at least one. */
  record OfColumns(List<ValueType> types, Supplier<List<ColumnVector>> columns) implements Source {}

  /** An open stream of rows. */
  interface RowReader extends AutoCloseable {
    /** Returns the next row, which is valid until the next call, or null at the end. */
    @Nullable Object @Nullable [] next();

    @Override
    void close();
  }

  /** An input: the source that it reads, and for each of its fields which of that source's. */
  record Use(int source, List<Integer> fields) {}
}
