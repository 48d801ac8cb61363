// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.apiguardian.api.API;

/** Wrapping arithmetic on two's complement integers of several cells, least significant first. */
@API(status = API.Status.INTERNAL)
public final class WideIntegers {
  private WideIntegers() {}

  /** Adds or, if {@code flip} is -1 rather than 0, subtracts. */
  static void add(long[] target, int to, long[] source, int from, int width, long flip) {
    long carry = -flip;
    for (int i = 0; i < width; i++) {
      long x = target[to + i];
      long y = source[from + i] ^ flip;
      long sum = x + y + carry;
      carry = carry(x, y, sum);
      target[to + i] = sum;
    }
  }

  /** Multiplies in place by a number of {@code sourceWidth} cells, which is sign-extended. */
  static void multiply(long[] target, int to, int width, long[] source, int from, int sourceWidth) {
    long extension = source[from + sourceWidth - 1] >> 63;
    if (width == 2) {
      long x = target[to];
      long y = source[from];
      target[to + 1] =
          unsignedHigh(x, y)
              + x * (sourceWidth > 1 ? source[from + 1] : extension)
              + target[to + 1] * y;
      target[to] = x * y;
      return;
    }
    // From the top down, since a cell's partial product touches only that cell and higher ones.
    for (int i = width - 1; i >= 0; i--) {
      long x = target[to + i];
      target[to + i] = 0;
      long carry = 0;
      for (int j = 0; x != 0 && i + j < width; j++) {
        long y = j < sourceWidth ? source[from + j] : extension;
        long low = x * y;
        long high = unsignedHigh(x, y);
        long withCarry = low + carry;
        long before = target[to + i + j];
        long sum = before + withCarry;
        target[to + i + j] = sum;
        carry = high + carry(low, carry, withCarry) + carry(before, withCarry, sum);
      }
    }
  }

  private static long unsignedHigh(long x, long y) {
    return Math.multiplyHigh(x, y) + ((x >> 63) & y) + ((y >> 63) & x);
  }

  private static long carry(long x, long y, long sum) {
    return ((x & y) | ((x | y) & ~sum)) >>> 63;
  }

  static BigInteger read(long[] cells, int from, int width) {
    ByteBuffer bytes = ByteBuffer.allocate(width * Long.BYTES);
    for (int i = width - 1; i >= 0; i--) {
      bytes.putLong(cells[from + i]);
    }
    return new BigInteger(bytes.array());
  }

  public static void write(long[] cells, int to, int width, BigInteger value) {
    for (int i = 0; i < width; i++) {
      cells[to + i] = value.shiftRight(i * Long.SIZE).longValue();
    }
  }

  /** Writes {@code value * 2^shift} into cells that are still zero. */
  public static void write(long[] cells, int to, int width, long value, int shift) {
    int cell = shift / Long.SIZE;
    int bits = shift % Long.SIZE;
    cells[to + cell] = value << bits;
    for (int i = cell + 1; i < width; i++) {
      cells[to + i] = value >> (i == cell + 1 && bits > 0 ? Long.SIZE - bits : 63);
    }
  }
}
