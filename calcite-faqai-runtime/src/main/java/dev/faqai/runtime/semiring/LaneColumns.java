// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Weights given as an array for each lane. A lane without one has the weight one throughout. */
@API(status = API.Status.INTERNAL)
public final class LaneColumns implements WeightSource {
  private final Layout layout;
  private final List<Cells> cells = new ArrayList<>();
  private final List<Boxed> boxed = new ArrayList<>();
  private final List<Restriction> restrictions = new ArrayList<>();

  public LaneColumns(Layout layout) {
    this.layout = layout;
  }

  /**
   * Multiplies a lane by a column with {@code width} cells to a tuple. In a wide lane, a narrower
   * column is sign-extended.
   */
  public LaneColumns times(int lane, long[] column, int width) {
    cells.add(new Cells(lane, column, width));
    return this;
  }

  /** Multiplies a boxed lane by a column. */
  public LaneColumns times(int lane, Object[] column) {
    boxed.add(new Boxed(lane, column));
    return this;
  }

  /** Makes a lane zero for all tuples but the given ones. */
  public LaneColumns restrict(int lane, BitSet rows) {
    restrictions.add(new Restriction(lane, rows));
    return this;
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public void multiplyInto(Weights target, int @Nullable [] rows, int from, int to) {
    for (Cells column : cells) {
      target.multiplyLane(
          column.lane,
          from,
          to,
          new Weights.Strided(column.values, 0, column.width, column.width),
          rows,
          0);
    }
    for (Restriction restriction : restrictions) {
      for (int i = from; i < to; i++) {
        if (!restriction.rows.get(rows == null ? i : rows[i])) {
          target.clear(i, restriction.lane);
        }
      }
    }
    for (Boxed column : boxed) {
      for (int i = from; i < to; i++) {
        target.multiplyBoxed(i, column.lane, column.values[rows == null ? i : rows[i]]);
      }
    }
  }

  @Override
  public WeightSource view(int[] rows) {
    return cells.isEmpty() && boxed.isEmpty() && restrictions.isEmpty()
        ? this
        : WeightSource.super.view(rows);
  }

  private record Restriction(int lane, BitSet rows) {}

  private record Cells(int lane, long[] values, int width) {}

  private record Boxed(int lane, Object[] values) {}
}
