// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The values of one field or term for each row of a chunk. Immutable. Arrays may be longer than the
 * chunk, and hold anything where the value is NULL.
 */
@API(status = API.Status.INTERNAL)
public abstract sealed class Column {
  private final ValueType type;
  private final int size;
  private final BitSet nulls;

  Column(ValueType type, int size, BitSet nulls) {
    this.type = type;
    this.size = size;
    this.nulls = nulls;
  }

  /** Takes over codes into a list of distinct values; a code of -1 is NULL. */
  public static Column ofCodes(ValueType type, int[] codes, Object[] dictionary) {
    BitSet nulls = new BitSet();
    IntStream.range(0, codes.length).filter(row -> codes[row] < 0).forEach(nulls::set);
    return new OfObjects(
        type, codes.length, nulls, dictionary, codes, (long) Integer.BYTES * codes.length);
  }

  /** Copies values as they stand in rows. */
  public static Column of(ValueType type, @Nullable Object[] values) {
    ColumnBuilder builder = new ColumnBuilder(type, values.length);
    Arrays.stream(values).forEach(builder::add);
    return builder.build();
  }

  public final ValueType type() {
    return type;
  }

  public final int size() {
    return size;
  }

  /** The rows whose value is NULL; not to be changed. */
  public final BitSet nulls() {
    return nulls;
  }

  /** Returns the rows whose value is NULL or NaN, and so satisfies no inequality. */
  public final BitSet unordered() {
    BitSet rows = (BitSet) nulls.clone();
    if (this instanceof OfDoubles doubles) {
      for (int row = 0; row < size; row++) {
        if (Double.isNaN(doubles.values[row])) {
          rows.set(row);
        }
      }
    }
    return rows;
  }

  /** Returns a value as it would stand in a row. */
  public final @Nullable Object get(int row) {
    return nulls.get(row) ? null : box(row);
  }

  abstract @Nullable Object box(int row);

  public long bytes() {
    return (long) Long.BYTES * size;
  }

  /** Returns a copy of some rows. */
  Column select(int[] rows) {
    ColumnBuilder builder = new ColumnBuilder(type, rows.length);
    for (int row : rows) {
      builder.add(get(row));
    }
    return builder.build();
  }

  final BitSet selectNulls(int[] rows) {
    BitSet selected = new BitSet();
    for (int i = 0; i < rows.length && !nulls.isEmpty(); i++) {
      if (nulls.get(rows[i])) {
        selected.set(i);
      }
    }
    return selected;
  }

  /** Returns the rows of some columns of one type, at least one, one after another. */
  static Column concat(List<Column> columns) {
    Column first = columns.get(0);
    int size = columns.stream().mapToInt(Column::size).sum();
    if (first instanceof OfLongs longs
        && columns.stream()
            .allMatch(column -> column instanceof OfLongs other && other.scale == longs.scale)) {
      long[] values = new long[size];
      BitSet nulls = concat(columns, column -> ((OfLongs) column).values, values);
      return new OfLongs(first.type, size, nulls, values, longs.scale);
    } else if (columns.stream().allMatch(OfDoubles.class::isInstance)) {
      double[] values = new double[size];
      BitSet nulls = concat(columns, column -> ((OfDoubles) column).values, values);
      return new OfDoubles(first.type, size, nulls, values);
    }
    ColumnBuilder builder = new ColumnBuilder(first.type, size);
    for (Column column : columns) {
      for (int row = 0; row < column.size; row++) {
        builder.add(column.get(row));
      }
    }
    return builder.build();
  }

  /** Fills an array from those of some columns, and returns where it has NULLs. */
  private static <A> BitSet concat(List<Column> columns, Function<Column, A> array, A target) {
    BitSet nulls = new BitSet();
    int next = 0;
    for (Column column : columns) {
      int offset = next;
      System.arraycopy(array.apply(column), 0, target, offset, column.size);
      column.nulls.stream()
          .filter(row -> row < column.size)
          .forEach(row -> nulls.set(offset + row));
      next += column.size;
    }
    return nulls;
  }

  /** Integers, Booleans, and decimals that all have one scale and fit a long unscaled. */
  public static final class OfLongs extends Column {
    private final long[] values;
    private final int scale;
    private @Nullable Extent extent;

    public OfLongs(ValueType type, int size, BitSet nulls, long[] values, int scale) {
      super(type, size, nulls);
      this.values = values;
      this.scale = scale;
    }

    public long[] values() {
      return values;
    }

    public int scale() {
      return scale;
    }

    /** The extent of the values that are not NULL. */
    public Extent extent() {
      if (extent == null) {
        Extent found = Extent.of(values, 0, 0);
        for (int from = nulls().nextClearBit(0); from < size(); ) {
          int nextNull = nulls().nextSetBit(from);
          int to = nextNull < 0 ? size() : nextNull;
          found = found.union(Extent.of(values, from, to));
          from = nulls().nextClearBit(to);
        }
        extent = found;
      }
      return extent;
    }

    /** Returns the row value that a long stands for in this column. */
    public Object valueOf(long value) {
      return type().isLong() ? type().box(value) : BigDecimal.valueOf(value, scale);
    }

    @Override
    Object box(int row) {
      return valueOf(values[row]);
    }

    @Override
    Column select(int[] rows) {
      long[] selected = new long[rows.length];
      Arrays.setAll(selected, i -> values[rows[i]]);
      return new OfLongs(type(), rows.length, selectNulls(rows), selected, scale);
    }
  }

  /** Floating numbers. */
  public static final class OfDoubles extends Column {
    private final double[] values;

    public OfDoubles(ValueType type, int size, BitSet nulls, double[] values) {
      super(type, size, nulls);
      this.values = values;
    }

    public double[] values() {
      return values;
    }

    @Override
    Object box(int row) {
      return type().box(values[row]);
    }

    @Override
    Column select(int[] rows) {
      double[] selected = new double[rows.length];
      Arrays.setAll(selected, i -> values[rows[i]]);
      return new OfDoubles(type(), rows.length, selectNulls(rows), selected);
    }
  }

  /** All other values: one object for each row or, with codes, for each distinct value. */
  public static final class OfObjects extends Column {
    private final @Nullable Object[] objects;
    private final int @Nullable [] codes;
    private final long bytes;

    OfObjects(
        ValueType type,
        int size,
        BitSet nulls,
        @Nullable Object[] objects,
        int @Nullable [] codes,
        long bytes) {
      super(type, size, nulls);
      this.objects = objects;
      this.codes = codes;
      this.bytes = bytes;
    }

    /** Maps every row's value to an int, calling the function once for each stored object. */
    public int[] map(Execution execution, ToIntFunction<Object> function, int ofNull) {
      int[] mapped = new int[codes == null ? size() : objects.length];
      for (int i = 0; i < mapped.length; i++) {
        execution.poll(i);
        Object object = objects[i];
        mapped[i] = object == null ? ofNull : function.applyAsInt(object);
      }
      return codes == null
          ? mapped
          : Arrays.stream(codes).map(code -> code < 0 ? ofNull : mapped[code]).toArray();
    }

    @Override
    @Nullable Object box(int row) {
      return objects[codes == null ? row : codes[row]];
    }

    @Override
    public long bytes() {
      return bytes;
    }
  }
}
