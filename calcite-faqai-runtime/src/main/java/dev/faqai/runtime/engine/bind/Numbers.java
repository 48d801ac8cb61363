// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.column.RealInequalities;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.WideIntegers;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * A numeric column as whole multiples of one unit, so that its sums are exact even if it is
 * floating. NULLs, NaNs and infinities count as zero.
 */
@API(status = API.Status.INTERNAL)
public final class Numbers {
  private final Column column;
  private final ExactNumber unit;
  private final ExactNumber least;
  private final ExactNumber greatest;
  private boolean variesInScale;
  private final BitSet nonFinite = new BitSet();
  private final Map<Integer, long[]> cells = new HashMap<>();

  Numbers(Execution execution, Column column) {
    this.column = column;
    if (column instanceof Column.OfLongs longs) {
      Extent extent = longs.extent().isEmpty() ? new Extent(0, 0) : longs.extent();
      unit = ExactNumber.unit(-longs.scale(), -longs.scale());
      least = ExactNumber.of(extent.least()).times(unit);
      greatest = ExactNumber.of(extent.greatest()).times(unit);
    } else if (column instanceof Column.OfDoubles doubles) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      int lowestBit = 0;
      for (int row = 0; row < column.size(); row++) {
        double value = doubles.values()[row];
        if (column.nulls().get(row)) {
          continue;
        } else if (!Double.isFinite(value)) {
          nonFinite.set(row);
          continue;
        }
        low = Math.min(low, value);
        high = Math.max(high, value);
        lowestBit = Math.min(lowestBit, RealInequalities.lowestBit(value));
      }
      unit = ExactNumber.unit(lowestBit, 0);
      least = low > high ? ExactNumber.ZERO : ExactNumber.ofValue(low);
      greatest = low > high ? ExactNumber.ZERO : ExactNumber.ofValue(high);
    } else {
      BigDecimal low = null;
      BigDecimal high = null;
      int scale = 0;
      for (int row = 0; row < column.size(); row++) {
        execution.poll(row);
        if (column.get(row) instanceof BigDecimal value) {
          variesInScale |= low != null && low.scale() != value.scale();
          low = low == null ? value : low.min(value);
          high = high == null ? value : high.max(value);
          scale = Math.max(scale, value.scale());
        }
      }
      unit = ExactNumber.unit(-scale, -scale);
      least = low == null ? ExactNumber.ZERO : ExactNumber.ofValue(low);
      greatest = high == null ? ExactNumber.ZERO : ExactNumber.ofValue(high);
    }
  }

  public ExactNumber unit() {
    return unit;
  }

  ExactNumber least() {
    return least;
  }

  ExactNumber greatest() {
    return greatest;
  }

  /** Whether it has decimals of different scales. */
  public boolean variesInScale() {
    return variesInScale;
  }

  BitSet nonFinite() {
    return nonFinite;
  }

  /** The greatest absolute value, in units. */
  public BigInteger magnitude() {
    return least.abs().max(greatest.abs()).in(unit);
  }

  /** Whether each value times a factor is a whole number, as seconds are of some timestamps. */
  boolean isWholeTimes(ExactNumber factor) {
    ExactNumber step = factor.times(unit).reduced();
    BigInteger divisor =
        ExactNumber.unit(-Math.min(0, step.twos()), -Math.min(0, step.fives())).in(ExactNumber.ONE);
    return column instanceof Column.OfLongs longs
        && divisor.bitLength() < Long.SIZE
        && IntStream.range(0, column.size())
            .allMatch(
                row -> longs.values()[row] % divisor.longValue() == 0 || column.nulls().get(row));
  }

  /** How many cells a value takes. */
  public int width() {
    return column instanceof Column.OfLongs ? 1 : Lane.integers(magnitude().bitLength()).width();
  }

  public ExactNumber get(int row) {
    Object value = column.get(row);
    return value == null || nonFinite.get(row) ? ExactNumber.ZERO : ExactNumber.ofValue(value);
  }

  /** The values in units, {@link #width} cells to a row. Where a long column has NULL, any long. */
  public long[] cells(Execution execution) {
    return column instanceof Column.OfLongs longs
        ? longs.values()
        : cells.computeIfAbsent(width(), width -> toCells(execution, width));
  }

  private long[] toCells(Execution execution, int width) {
    execution
        .memory()
        .hold("the exact form of a column", (long) Long.BYTES * width * column.size())
        .close();
    long[] result = new long[Memory.arrayLength((long) width * column.size())];
    double[] reals = column instanceof Column.OfDoubles ? reals(ExactNumber.ONE) : null;
    execution.forBlocks(
        column.size(),
        (from, to) -> {
          for (int row = from; row < to; row++) {
            if (reals == null) {
              WideIntegers.write(result, row * width, width, get(row).in(unit));
            } else if (reals[row] != 0) {
              int lowest = RealInequalities.lowestBit(reals[row]);
              WideIntegers.write(
                  result,
                  row * width,
                  width,
                  (long) Math.scalb(reals[row], -lowest),
                  lowest - unit.twos());
            }
          }
        });
    return result;
  }

  /** Returns each value times a factor, to within a few roundings. */
  public double[] reals(ExactNumber factor) {
    double[] result = new double[column.size()];
    double scale = (column instanceof Column.OfLongs ? factor.times(unit) : factor).toDouble();
    for (int row = 0; row < result.length; row++) {
      if (!column.nulls().get(row) && !nonFinite.get(row)) {
        result[row] =
            scale
                * (column instanceof Column.OfLongs longs
                    ? (double) longs.values()[row]
                    : column instanceof Column.OfDoubles doubles
                        ? doubles.values()[row]
                        : get(row).toDouble());
      }
    }
    return result;
  }
}
