// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import dev.faqai.runtime.exec.Memory;
import java.math.BigInteger;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Rows that each hold a value of every lane of a {@link Layout}.
 *
 * <p>A row's cells are adjacent, so one cache miss serves all aggregates. The class is final and
 * serves every semiring, so that kernels call it without virtual dispatch. Threads may write to
 * different rows at once.
 */
@API(status = API.Status.INTERNAL)
public final class Weights implements WeightSource {
  private static final Object[] NO_OBJECTS = {};

  private final Layout layout;
  private final int size;
  private final int stride;
  private final int boxedStride;
  private final boolean onlySums;
  private final long[] cells;
  private final Object[] objects;

  /** Creates rows of zeros. */
  public Weights(Layout layout, int size) {
    this.layout = layout;
    this.size = size;
    stride = layout.stride;
    boxedStride = layout.semirings.size();
    onlySums = layout.sumEnd == stride && boxedStride == 0;
    cells = new long[Memory.arrayLength((long) size * stride)];
    objects =
        boxedStride == 0 ? NO_OBJECTS : new Object[Memory.arrayLength((long) size * boxedStride)];
    if (layout.minEnd > layout.floatEnd || boxedStride > 0) {
      fill(0, size, layout.zero, Semiring::zero);
    }
  }

  @Override
  public Layout layout() {
    return layout;
  }

  public int size() {
    return size;
  }

  void fillOne(int from, int to) {
    fill(from, to, layout.one, Semiring::one);
  }

  private void fill(int from, int to, long[] row, Function<Semiring<Object>, Object> boxed) {
    for (int cell = 0; cell < stride; cell++) {
      long value = row[cell];
      for (int i = from; i < to; i++) {
        cells[i * stride + cell] = value;
      }
    }
    for (int slot = 0; slot < boxedStride; slot++) {
      Object value = boxed.apply(layout.semirings.get(slot));
      for (int i = from; i < to; i++) {
        objects[i * boxedStride + slot] = value;
      }
    }
  }

  /** Adds a row of {@code source}, which has the same layout and may be this. */
  public void add(int row, Weights source, int sourceRow) {
    if (!onlySums) {
      addMixed(row, source, sourceRow);
    } else if (stride == 1) {
      cells[row] += source.cells[sourceRow];
    } else if (stride == 2) {
      cells[2 * row] += source.cells[2 * sourceRow];
      cells[2 * row + 1] += source.cells[2 * sourceRow + 1];
    } else {
      for (int i = 0; i < stride; i++) {
        cells[row * stride + i] += source.cells[sourceRow * stride + i];
      }
    }
  }

  private void addMixed(int row, Weights source, int sourceRow) {
    long[] other = source.cells;
    int to = row * stride;
    int from = sourceRow * stride;
    int i = 0;
    for (; i < layout.sumEnd; i++) {
      cells[to + i] += other[from + i];
    }
    for (; i < layout.floatEnd; i++) {
      cells[to + i] = bits(real(cells[to + i]) + real(other[from + i]));
    }
    for (; i < layout.minEnd; i++) {
      cells[to + i] = Math.min(cells[to + i], other[from + i]);
    }
    for (; i < layout.orEnd; i++) {
      cells[to + i] |= other[from + i];
    }
    if (i < stride) {
      addXorAndWide(to, other, from, 0);
    }
    if (boxedStride > 0) {
      addBoxed(row * boxedStride, source.objects, sourceRow * boxedStride);
    }
  }

  private void addXorAndWide(int to, long[] other, int from, long flip) {
    int i = layout.orEnd;
    for (; i < layout.xorEnd; i++) {
      cells[to + i] ^= other[from + i];
    }
    for (int width : layout.wideWidths) {
      WideIntegers.add(cells, to + i, other, from + i, width, flip);
      i += width;
    }
  }

  private void addBoxed(int to, Object[] other, int from) {
    for (int slot = 0; slot < boxedStride; slot++) {
      objects[to + slot] = layout.semirings.get(slot).plus(objects[to + slot], other[from + slot]);
    }
  }

  /** Undoes {@link #add}; only for a layout that {@linkplain Layout#isInvertible allows it}. */
  public void subtract(int row, Weights source, int sourceRow) {
    int to = row * stride;
    int from = sourceRow * stride;
    for (int i = 0; i < layout.sumEnd; i++) {
      cells[to + i] -= source.cells[from + i];
    }
    if (!onlySums) {
      addXorAndWide(to, source.cells, from, -1);
    }
  }

  public void copy(int row, Weights source, int sourceRow) {
    for (int i = 0; i < stride; i++) {
      cells[row * stride + i] = source.cells[sourceRow * stride + i];
    }
    for (int slot = 0; slot < boxedStride; slot++) {
      objects[row * boxedStride + slot] = source.objects[sourceRow * boxedStride + slot];
    }
  }

  public boolean isZero(int row) {
    if (onlySums && stride == 1) {
      return cells[row] == 0;
    }
    for (int i = 0; i < stride; i++) {
      if (cells[row * stride + i] != layout.zero[i]) {
        return false;
      }
    }
    for (int slot = 0; slot < boxedStride; slot++) {
      if (!objects[row * boxedStride + slot].equals(layout.semirings.get(slot).zero())) {
        return false;
      }
    }
    return true;
  }

  /** Copies each row {@code i} in {@code [from, to)} to row {@code rows[i]} of the target. */
  public void scatter(Weights target, int[] rows, int from, int to) {
    // A cell at a time: only loops this plain let their cache misses overlap.
    for (int cell = 0; cell < stride; cell++) {
      for (int i = from; i < to; i++) {
        target.cells[rows[i] * stride + cell] = cells[i * stride + cell];
      }
    }
    for (int i = from; i < to && boxedStride > 0; i++) {
      System.arraycopy(
          objects, i * boxedStride, target.objects, rows[i] * boxedStride, boxedStride);
    }
  }

  /** Returns a copy of consecutive rows. */
  public Weights slice(int from, int to) {
    Weights slice = new Weights(layout, to - from);
    System.arraycopy(cells, from * stride, slice.cells, 0, (to - from) * stride);
    System.arraycopy(objects, from * boxedStride, slice.objects, 0, (to - from) * boxedStride);
    return slice;
  }

  @Override
  public void copyInto(Weights target, int @Nullable [] rows, int from, int to) {
    if (rows == null) {
      System.arraycopy(cells, from * stride, target.cells, from * stride, (to - from) * stride);
    }
    for (int cell = 0; cell < stride && rows != null; cell++) {
      for (int i = from; i < to; i++) {
        target.cells[i * stride + cell] = cells[rows[i] * stride + cell];
      }
    }
    for (int i = from; i < to && boxedStride > 0; i++) {
      System.arraycopy(
          objects,
          (rows == null ? i : rows[i]) * boxedStride,
          target.objects,
          i * boxedStride,
          boxedStride);
    }
  }

  @Override
  public void multiplyInto(Weights target, int @Nullable [] rows, int from, int to) {
    target.multiply(from, to, this, rows, 0);
  }

  /** Multiplies the rows from {@code from} on by those of {@code block}. */
  void multiplyBlock(int from, Weights block) {
    multiply(from, from + block.size, block, null, from);
  }

  private void multiply(int from, int to, Weights source, int @Nullable [] rows, int shift) {
    for (int lane = 0; lane < layout.offsets.length; lane++) {
      int width = layout.lanes().get(lane).width();
      if (width > 0) {
        multiplyLane(
            lane,
            from,
            to,
            new Strided(source.cells, layout.offsets[lane], stride, width),
            rows,
            shift);
      } else {
        for (int i = from; i < to; i++) {
          multiplyBoxed(i, lane, source.getBoxed(rows == null ? i - shift : rows[i], lane));
        }
      }
    }
  }

  void multiplyLane(int lane, int from, int to, Strided source, int @Nullable [] rows, int shift) {
    Lane.Kind kind = layout.lanes().get(lane).kind();
    int width = layout.lanes().get(lane).width();
    int offset = layout.offsets[lane];
    long[] other = source.cells;
    if (kind == Lane.Kind.SUM && rows != null) {
      for (int i = from; i < to; i++) {
        cells[i * stride + offset] *= other[rows[i] * source.stride + source.offset];
      }
      return;
    }
    for (int i = from; i < to; i++) {
      int cell = i * stride + offset;
      int otherCell = (rows == null ? i - shift : rows[i]) * source.stride + source.offset;
      if (kind == Lane.Kind.SUM) {
        cells[cell] *= other[otherCell];
      } else if (kind == Lane.Kind.WIDE_SUM) {
        WideIntegers.multiply(cells, cell, width, other, otherCell, source.width);
      } else {
        cells[cell] = product(kind, cells[cell], other[otherCell]);
      }
    }
  }

  private static long product(Lane.Kind kind, long x, long y) {
    if (kind == Lane.Kind.FLOAT_SUM) {
      return bits(floatProduct(real(x), real(y)));
    } else if (kind == Lane.Kind.OR || kind == Lane.Kind.XOR) {
      return x & y;
    } else if (x == Lane.NO_MINIMUM || y == Lane.NO_MINIMUM) {
      return Lane.NO_MINIMUM;
    }
    return kind == Lane.Kind.MIN_PLUS
        ? x + y
        : Lane.orderKey(Lane.fromOrderKey(x) + Lane.fromOrderKey(y));
  }

  /** Zero stands for "no tuple", so it must annihilate even an infinity. */
  static double floatProduct(double x, double y) {
    return x == 0 || y == 0 ? 0 : x * y;
  }

  void clear(int row, int lane) {
    int offset = layout.offsets[lane];
    int width = layout.lanes().get(lane).width();
    if (width == 0) {
      objects[row * boxedStride + offset] = layout.semirings.get(offset).zero();
    } else {
      System.arraycopy(layout.zero, offset, cells, row * stride + offset, width);
    }
  }

  void multiplyBoxed(int row, int lane, Object value) {
    int slot = layout.offsets[lane];
    objects[row * boxedStride + slot] =
        layout.semirings.get(slot).times(getBoxed(row, lane), value);
  }

  /** Returns a lane's first cell. */
  public long get(int row, int lane) {
    return cells[row * stride + layout.offsets[lane]];
  }

  public double getDouble(int row, int lane) {
    return real(get(row, lane));
  }

  /** Whether {@link #get} is the whole value of an integer lane. */
  public boolean fitsLong(int row, int lane) {
    int cell = row * stride + layout.offsets[lane];
    for (int i = onlySums ? 0 : layout.lanes().get(lane).width() - 1; i > 0; i--) {
      if (cells[cell + i] != cells[cell] >> 63) {
        return false;
      }
    }
    return true;
  }

  public BigInteger getInteger(int row, int lane) {
    return WideIntegers.read(
        cells, row * stride + layout.offsets[lane], layout.lanes().get(lane).width());
  }

  public Object getBoxed(int row, int lane) {
    return objects[row * boxedStride + layout.offsets[lane]];
  }

  private static double real(long bits) {
    return Double.longBitsToDouble(bits);
  }

  private static long bits(double real) {
    return Double.doubleToRawLongBits(real);
  }

  /** Values of {@code width} cells, of which row {@code r}'s starts at offset + r * stride. */
  record Strided(long[] cells, int offset, int stride, int width) {}
}
