// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import dev.faqai.runtime.engine.plan.ValueType;
import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Where the rows of one or more inputs come from. It is read once. */
@API(status = API.Status.INTERNAL)
public sealed interface Source {
  /** The types of the fields that are loaded. */
  List<ValueType> types();

  /** A guess at its rows, which decides the order in which sources are read. */
  double estimatedRows();

  /**
   * Rows, of which the fields at {@code positions} are loaded.
   *
   * @param mayStayOpen whether it may still be open while the operator returns rows
   */
  record OfRows(
      List<ValueType> types,
      List<Integer> positions,
      Supplier<RowReader> open,
      double estimatedRows,
      boolean mayStayOpen)
      implements Source {
    /** Rows of unknown number, whose reader holds nothing that others wait for. */
    public OfRows(List<ValueType> types, List<Integer> positions, Supplier<RowReader> open) {
      this(types, positions, open, Double.POSITIVE_INFINITY, true);
    }
  }

  /** Columns that are in memory already; there is at least one. */
  record OfColumns(List<ValueType> types, Supplier<Chunk> columns, double estimatedRows)
      implements Source {}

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
