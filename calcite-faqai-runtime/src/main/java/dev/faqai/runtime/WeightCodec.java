// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Semiring;
import dev.faqai.runtime.semiring.Semirings;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Carries the values of a semiring in a lane: a primitive one for those that are built in. */
final class WeightCodec<T> {
  private final Semiring<T> semiring;
  private final List<InputFactor<T>> factors;
  private final long[] @Nullable [] cells;
  private final Layout layout;

  WeightCodec(Semiring<T> semiring, List<InputFactor<T>> factors) {
    this.semiring = semiring;
    this.factors = factors;
    cells = new long[factors.size()][];
    Lane.Kind kind = kindOf(semiring);
    BigInteger bound = BigInteger.ONE;
    for (int i = 0; i < cells.length && kind != Lane.Kind.BOXED; i++) {
      IntFunction<T> weights = factors.get(i).weights();
      bound = bound.multiply(BigInteger.valueOf(factors.get(i).size()));
      if (weights != null) {
        long[] column =
            IntStream.range(0, factors.get(i).size())
                .mapToLong(row -> encode(semiring, weights.apply(row)))
                .toArray();
        bound = bound.multiply(Extent.of(column, 0, column.length).magnitude());
        cells[i] = column;
      }
    }
    layout =
        new Layout(
            List.of(
                switch (kind) {
                  case SUM -> Lane.integers(bound.bitLength());
                  case BOXED -> Lane.boxed(semiring);
                  default -> Lane.of(kind);
                }));
  }

  private static Lane.Kind kindOf(Semiring<?> semiring) {
    return Map.of(
            Semirings.counting(),
            Lane.Kind.SUM,
            Semirings.sumProduct(),
            Lane.Kind.FLOAT_SUM,
            Semirings.minPlus(),
            Lane.Kind.FLOAT_MIN_PLUS,
            Semirings.maxPlus(),
            Lane.Kind.FLOAT_MIN_PLUS,
            Semirings.bool(),
            Lane.Kind.OR)
        .getOrDefault(semiring, Lane.Kind.BOXED);
  }

  private static long encode(Semiring<?> semiring, @Nullable Object value) {
    requireNonNull(value, "A weight must not be null");
    if (value instanceof Boolean present) {
      return present ? -1 : 0;
    } else if (value instanceof Long count) {
      return count;
    }
    double real = (Double) value;
    if (semiring.equals(Semirings.sumProduct())) {
      return Double.doubleToLongBits(real + 0.0);
    }
    checkArgument(!Double.isNaN(real), "A weight under min or max must not be NaN");
    return value.equals(semiring.zero())
        ? Lane.NO_MINIMUM
        : Lane.orderKey(oriented(semiring, real));
  }

  /** A maximum is the negated minimum of the negations. */
  private static double oriented(Semiring<?> semiring, double value) {
    return semiring.equals(Semirings.maxPlus()) ? 0.0 - value : value;
  }

  WeightSource weights(int factor) {
    LaneColumns columns = new LaneColumns(layout);
    IntFunction<T> weights = factors.get(factor).weights();
    long[] column = cells[factor];
    if (column != null) {
      return columns.times(0, column, 1);
    }
    return weights == null
        ? columns
        : columns.times(
            0,
            IntStream.range(0, factors.get(factor).size())
                .mapToObj(row -> requireNonNull(weights.apply(row), "A weight must not be null"))
                .toArray());
  }

  /** Decodes a weight that is not zero. */
  @SuppressWarnings("unchecked")
  T decode(Weights weights, int row) {
    return (T)
        switch (layout.lanes().get(0).kind()) {
          case BOXED -> weights.getBoxed(row, 0);
          case OR -> true;
          case FLOAT_SUM -> Double.valueOf(weights.getDouble(row, 0));
          case FLOAT_MIN_PLUS ->
              Double.valueOf(oriented(semiring, Lane.fromOrderKey(weights.get(row, 0))));
          default -> count(weights, row);
        };
  }

  private static Long count(Weights weights, int row) {
    if (!weights.fitsLong(row, 0)) {
      throw new FaqAiException(
          FaqAiException.Kind.OVERFLOW,
          "The count "
              + weights.getInteger(row, 0)
              + " does not fit a long; use a Semiring over BigInteger");
    }
    return weights.get(row, 0);
  }
}
