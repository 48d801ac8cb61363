// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file;

import dev.faqai.file.source.Field;
import dev.faqai.table.ColumnVector;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Columns as Calcite's rows. It checks for cancellation, which Calcite's own joins never do. */
final class RowEnumerable extends AbstractEnumerable<@Nullable Object[]> {
  private final Values[] columns;
  private final int rowCount;
  private final @Nullable AtomicBoolean cancelled;

  /** The boxed values of one column. */
  private interface Values {
    @Nullable Object at(int row);
  }

  RowEnumerable(
      List<Field> fields,
      List<ColumnVector> vectors,
      int rowCount,
      @Nullable AtomicBoolean cancelled) {
    this.columns = new Values[fields.size()];
    Arrays.setAll(columns, i -> values(fields.get(i), vectors.get(i)));
    this.rowCount = rowCount;
    this.cancelled = cancelled;
  }

  private static Values values(Field field, ColumnVector vector) {
    if (vector instanceof ColumnVector.Longs longs) {
      long[] values = longs.values();
      return unless(
          longs.nulls(),
          switch (field.type()) {
            case BOOLEAN -> row -> values[row] != 0;
            case DATE, TIME -> row -> (int) values[row];
            case DECIMAL -> row -> BigDecimal.valueOf(values[row], field.scale());
            default -> row -> values[row];
          });
    }
    if (vector instanceof ColumnVector.Doubles doubles) {
      double[] values = doubles.values();
      return unless(
          doubles.nulls(),
          field.type() == Field.Type.REAL ? row -> (float) values[row] : row -> values[row]);
    }
    if (vector instanceof ColumnVector.Strings strings) {
      int[] codes = strings.codes();
      return row -> codes[row] < 0 ? null : strings.dictionary()[codes[row]];
    }
    return row -> ((ColumnVector.Boxed) vector).values()[row];
  }

  private static Values unless(BitSet nulls, Values values) {
    return nulls.isEmpty() ? values : row -> nulls.get(row) ? null : values.at(row);
  }

  @Override
  public Enumerator<@Nullable Object[]> enumerator() {
    return new Enumerator<>() {
      private int row = -1;
      private @Nullable Object[] current = new Object[0];

      @Override
      public @Nullable Object[] current() {
        return current;
      }

      @Override
      public boolean moveNext() {
        if (row + 1 >= rowCount) {
          return false;
        }
        if (cancelled != null && cancelled.get()) {
          throw new CancellationException("The statement was cancelled.");
        }
        row++;
        current = new Object[columns.length];
        for (int i = 0; i < columns.length; i++) {
          current[i] = columns[i].at(row);
        }
        return true;
      }

      @Override
      public void reset() {
        row = -1;
      }

      @Override
      public void close() {}
    };
  }
}
