// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import static java.util.Objects.requireNonNull;

import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * One of the semirings that a pass carries side by side.
 *
 * @param width how many 64-bit cells a value takes
 * @param semiring the operations of a {@link Kind#BOXED} lane
 */
@API(status = API.Status.INTERNAL)
public record Lane(Kind kind, int width, @Nullable Semiring<Object> semiring) {
  /** The zero of the two min-plus kinds. */
  public static final long NO_MINIMUM = Long.MAX_VALUE;

  public static Lane of(Kind kind) {
    return new Lane(kind, 1, null);
  }

  /** Integers that are exact as long as the final totals' magnitudes need at most these bits. */
  public static Lane integers(int bits) {
    return bits < Long.SIZE ? of(Kind.SUM) : new Lane(Kind.WIDE_SUM, bits / Long.SIZE + 1, null);
  }

  @SuppressWarnings("unchecked")
  public static Lane boxed(Semiring<?> semiring) {
    return new Lane(Kind.BOXED, 0, (Semiring<Object>) semiring);
  }

  /** Maps a double to a long of the same order, and back; -0.0 comes just before 0.0. */
  public static long orderKey(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ ((bits >> 63) >>> 1);
  }

  public static double fromOrderKey(long key) {
    return Double.longBitsToDouble(key ^ ((key >> 63) >>> 1));
  }

  long zeroCell() {
    return kind == Kind.MIN_PLUS || kind == Kind.FLOAT_MIN_PLUS ? NO_MINIMUM : 0;
  }

  long oneCell() {
    return switch (kind) {
      case SUM, WIDE_SUM -> 1;
      case FLOAT_SUM -> Double.doubleToLongBits(1);
      case OR, XOR -> -1;
      case MIN_PLUS, FLOAT_MIN_PLUS, BOXED -> 0;
    };
  }

  boolean isIdempotent() {
    return switch (kind) {
      case MIN_PLUS, FLOAT_MIN_PLUS, OR -> true;
      case SUM, WIDE_SUM, FLOAT_SUM, XOR -> false;
      case BOXED -> requireNonNull(semiring).isIdempotent();
    };
  }

  /** The kinds, in the order in which a row holds their cells. */
  public enum Kind {
    /** Integers modulo 2^64, so that intermediate results may wrap. */
    SUM,
    /** The bits of a double, under + and *. */
    FLOAT_SUM,
    /** Integers under min and +. */
    MIN_PLUS,
    /** The {@link #orderKey} of a double, under min and +. */
    FLOAT_MIN_PLUS,
    /** 64 Booleans under "or" and "and". */
    OR,
    /** 64 Booleans under "exclusive or" and "and". */
    XOR,
    /** Two's complement integers of several cells, least significant first. */
    WIDE_SUM,
    /** Objects under a {@link Semiring}. */
    BOXED
  }
}
