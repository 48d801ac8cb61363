// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Multi-cell arithmetic against BigInteger. */
class WideIntegersTest {
  @Test
  void equalsBigInteger() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      int width = 2 + random.nextInt(3);
      int otherWidth = random.nextBoolean() ? width : 1;
      BigInteger x = draw(random, 64 * (width - 1) - 1);
      BigInteger y = draw(random, 63);
      long[] sum = cells(x, width);
      WideIntegers.add(sum, 0, cells(y, width), 0, width, -(i % 2));
      assertThat(WideIntegers.read(sum, 0, width)).isEqualTo(i % 2 == 0 ? x.add(y) : x.subtract(y));
      long[] product = cells(x, width);
      WideIntegers.multiply(product, 0, width, cells(y, otherWidth), 0, otherWidth);
      assertThat(WideIntegers.read(product, 0, width)).isEqualTo(x.multiply(y));
      int shift = random.nextInt(64 * (width - 1) + 1);
      long[] shifted = new long[width];
      WideIntegers.write(shifted, 0, width, y.longValue(), shift);
      assertThat(WideIntegers.read(shifted, 0, width)).isEqualTo(y.shiftLeft(shift));
    }
  }

  /** Runs of ones make carries travel. */
  private static BigInteger draw(Random random, int maxBits) {
    int bits = random.nextInt(maxBits + 1);
    BigInteger value =
        random.nextBoolean()
            ? new BigInteger(bits, random)
            : BigInteger.ONE.shiftLeft(bits).subtract(BigInteger.ONE);
    return random.nextBoolean() ? value : value.negate();
  }

  private static long[] cells(BigInteger value, int width) {
    long[] cells = new long[width];
    WideIntegers.write(cells, 0, width, value);
    return cells;
  }
}
