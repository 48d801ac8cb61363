// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.exec.Execution;
import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.apiguardian.api.API;

/** The least and the greatest of some longs; with none, the least is the greater. */
@API(status = API.Status.INTERNAL)
public record Extent(long least, long greatest) {
  public static Extent of(long[] values, int from, int to) {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      long value = values[i];
      if (value < least) {
        least = value;
      }
      if (value > greatest) {
        greatest = value;
      }
    }
    return new Extent(least, greatest);
  }

  /** Finds the extent of the first {@code size} values on several threads. */
  public static Extent of(Execution execution, long[] values, int size) {
    AtomicReference<Extent> found = new AtomicReference<>(of(values, 0, 0));
    execution.forBlocks(
        size, (from, to) -> found.accumulateAndGet(of(values, from, to), Extent::union));
    return requireNonNull(found.get());
  }

  public boolean isEmpty() {
    return least > greatest;
  }

  public Extent union(Extent other) {
    return new Extent(Math.min(least, other.least), Math.max(greatest, other.greatest));
  }

  /** The greatest absolute value. */
  public BigInteger magnitude() {
    return isEmpty()
        ? BigInteger.ZERO
        : BigInteger.valueOf(least).abs().max(BigInteger.valueOf(greatest).abs());
  }

  /** How many bits a value's distance from the least can need. */
  int bits() {
    return isEmpty() ? 0 : Long.SIZE - Long.numberOfLeadingZeros(greatest - least);
  }
}
