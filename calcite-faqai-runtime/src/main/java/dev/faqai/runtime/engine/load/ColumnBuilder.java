// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Memory;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.BitSet;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Collects row values into the tightest {@link Column} that gives them back unchanged. */
@API(status = API.Status.INTERNAL)
public final class ColumnBuilder {
  /** Any decimal of this many digits fits a long. */
  private static final int LONG_DIGITS = 18;

  private final ValueType type;
  private final BitSet nulls = new BitSet();
  private Storage storage;
  private long[] longs = {};
  private double[] doubles = {};
  private @Nullable Object[] objects = {};
  private int capacity;
  private int size;
  private int scale;
  private boolean hasScale;
  private long objectBytes;

  public ColumnBuilder(ValueType type, int expectedSize) {
    this.type = type;
    scale = type.scale();
    storage =
        type.isLong()
            ? Storage.LONGS
            : type.isFloating()
                ? Storage.DOUBLES
                : type.kind() == ValueType.Kind.DECIMAL ? Storage.DECIMALS : Storage.OBJECTS;
    resize(expectedSize);
  }

  public void add(@Nullable Object value) {
    if (size == capacity) {
      resize(Memory.arrayLength(2L * size + 16));
    }
    if (value == null) {
      nulls.set(size);
    } else if (storage == Storage.LONGS) {
      longs[size] = ValueType.unbox(value);
    } else {
      addOther(value);
    }
    size++;
  }

  private void addOther(Object value) {
    if (storage == Storage.DOUBLES) {
      doubles[size] = ((Number) value).doubleValue();
      return;
    }
    Object stored = value;
    if (type.kind() == ValueType.Kind.DECIMAL) {
      // Like Calcite's generated code, accept any number in a DECIMAL column.
      BigDecimal decimal =
          value instanceof BigDecimal given ? given : new BigDecimal(value.toString());
      if (storage == Storage.DECIMALS && addUnscaled(decimal)) {
        return;
      }
      stored = decimal;
    }
    objects[size] = stored;
    objectBytes += Footprint.of(stored);
  }

  private boolean addUnscaled(BigDecimal decimal) {
    scale = hasScale ? scale : decimal.scale();
    hasScale = true;
    if (decimal.scale() == scale && decimal.precision() <= LONG_DIGITS) {
      longs[size] = decimal.scaleByPowerOfTen(scale).longValue();
      return true;
    }
    objects = new Object[capacity];
    for (int row = 0; row < size; row++) {
      objects[row] = nulls.get(row) ? null : BigDecimal.valueOf(longs[row], scale);
    }
    objectBytes = (long) size * Footprint.OBJECT_BYTES;
    longs = new long[0];
    storage = Storage.OBJECTS;
    return false;
  }

  private void resize(int newCapacity) {
    capacity = newCapacity;
    switch (storage) {
      case LONGS, DECIMALS -> longs = Arrays.copyOf(longs, capacity);
      case DOUBLES -> doubles = Arrays.copyOf(doubles, capacity);
      case OBJECTS -> objects = Arrays.copyOf(objects, capacity);
    }
  }

  /** The bytes that it holds, room for growth included. */
  long bytes() {
    return (long) Long.BYTES * capacity + objectBytes;
  }

  public Column build() {
    return switch (storage) {
      case LONGS, DECIMALS -> new Column.OfLongs(type, size, nulls, longs, scale);
      case DOUBLES -> new Column.OfDoubles(type, size, nulls, doubles);
      case OBJECTS -> new Column.OfObjects(type, size, nulls, objects, null, objectBytes);
    };
  }

  private enum Storage {
    LONGS,
    DECIMALS,
    DOUBLES,
    OBJECTS
  }
}
