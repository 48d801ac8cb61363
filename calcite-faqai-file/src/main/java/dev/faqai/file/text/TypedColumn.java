// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import dev.faqai.file.source.Field;
import dev.faqai.file.source.LongList;
import dev.faqai.table.ColumnVector;
import java.util.BitSet;

/** Collects the cells of a column for as long as all are values of one kind. */
abstract class TypedColumn {
  final LongList values = new LongList();
  private final BitSet present = new BitSet();
  private final boolean keep;

  /** Unless it is to {@code keep} the values, it only finds their type, in constant memory. */
  TypedColumn(boolean keep) {
    this.keep = keep;
  }

  /** Adds a cell, or returns false if it is not of this kind. Skipped rows are NULL. */
  abstract boolean add(int row, Cell cell);

  abstract Field field(String name);

  ColumnVector build(int rowCount) {
    return new ColumnVector.Longs(values.toArray(rowCount), nulls(rowCount));
  }

  final void store(int row, long value) {
    if (keep) {
      values.put(row, value);
      present.set(row);
    }
  }

  final BitSet nulls(int rowCount) {
    BitSet nulls = (BitSet) present.clone();
    nulls.flip(0, rowCount);
    return nulls;
  }
}
