// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import dev.faqai.runtime.exec.FaqAiException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * An exact total as BIGINT fields of 32 bits each, the least first, all with the total's sign. A
 * host's SUM adds up two billion of each without overflow, and the carries are settled at the end.
 * A DECIMAL would not do: Flink's sum turns NULL when it passes 38 digits, and starts again.
 *
 * @param field where the total is in the executor's row
 * @param count how many fields it takes in the host's
 */
@API(status = API.Status.INTERNAL)
public record Limbs(int field, int count, int scale) implements Serializable {
  private static final int BITS = 32;
  private static final long MASK = (1L << BITS) - 1;

  public static int countFor(int bits) {
    return (bits + BITS - 1) / BITS;
  }

  /** Leaves the fields as they are for NULL. */
  public void write(@Nullable BigDecimal total, @Nullable Object[] row, int first) {
    if (total == null) {
      return;
    }
    BigInteger magnitude = total.setScale(scale).unscaledValue().abs();
    if (magnitude.bitLength() > BITS * count) {
      throw new FaqAiException(
          FaqAiException.Kind.OVERFLOW,
          "The total "
              + total.toPlainString()
              + " does not fit its type; use SUM with its argument cast to DOUBLE");
    }
    for (int limb = 0; limb < count; limb++) {
      row[first + limb] = total.signum() * (magnitude.longValue() & MASK);
      magnitude = magnitude.shiftRight(BITS);
    }
  }

  /** Returns the unscaled total of some limbs, or of their sums. */
  public static @Nullable BigInteger read(@Nullable Long[] limbs, int from, int to) {
    BigInteger total = BigInteger.ZERO;
    for (int i = to - 1; i >= from; i--) {
      Long limb = limbs[i];
      if (limb == null) {
        return null;
      }
      total = total.shiftLeft(BITS).add(BigInteger.valueOf(limb));
    }
    return total;
  }
}
