// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.robustness;

import dev.faqai.sqltests.support.TestTable;
import java.util.function.LongConsumer;

/** Large tables that take no memory, and whose joins have answers in closed form. */
final class Inputs {
  /** Counts the pairs of two tables. For two shuffles of n rows there are n (n - 1) / 2. */
  static final String LESS_THAN = "SELECT COUNT(*) FROM a JOIN b ON a.x < b.x";

  /** A prime, and so a multiplier that permutes the residues of any smaller modulus. */
  private static final long STRIDE = 2_147_483_629L;

  private Inputs() {}

  /** Returns the numbers below {@code rows} in a scattered order, as the column x. */
  static TestTable shuffle(long rows) {
    return shuffle(rows, row -> {});
  }

  /** Like {@link #shuffle(long)}, but tells an observer of each row's position before making it. */
  static TestTable shuffle(long rows, LongConsumer observer) {
    return TestTable.generated(
        "x BIGINT",
        rows,
        i -> {
          observer.accept(i);
          return new Object[] {i * STRIDE % rows};
        });
  }

  static String pairsOfShuffles(long rows) {
    return Long.toString(rows * (rows - 1) / 2);
  }

  /** Returns rows with a key k, the numbers p to t, and a DOUBLE f of widely varying magnitude. */
  static TestTable scattered(long rows, int keys) {
    return TestTable.generated(
        "k, p, q, r, s, t, f DOUBLE",
        rows,
        i ->
            new Object[] {
              TestTable.draw(i, 0, keys),
              TestTable.draw(i, 1, 100_000_000),
              TestTable.draw(i, 2, 100_000_000),
              TestTable.draw(i, 3, 100_000_000),
              TestTable.draw(i, 4, 100_000_000),
              TestTable.draw(i, 5, 100_000_000),
              Math.scalb(TestTable.draw(i, 6, 1000) / 7d - 50, TestTable.draw(i, 7, 40))
            });
  }
}
