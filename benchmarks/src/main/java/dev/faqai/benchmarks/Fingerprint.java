// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Sums up a result so that neither the order of its rows nor the engine's types matter. */
public final class Fingerprint {
  /** Floating sums depend on the order of their terms. */
  private static final MathContext FLOATING = new MathContext(9);

  private Fingerprint() {}

  /** Returns the number of rows and the sum of their hashes. */
  public static String of(ResultSet result) throws SQLException {
    int columns = result.getMetaData().getColumnCount();
    long rows = 0;
    long sum = 0;
    while (result.next()) {
      Hasher hasher = Hashing.murmur3_128().newHasher();
      for (int i = 1; i <= columns; i++) {
        hasher.putUnencodedChars(text(result.getObject(i))).putByte((byte) 0);
      }
      sum += hasher.hash().asLong();
      rows++;
    }
    return rows + ":" + Long.toHexString(sum);
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Double || value instanceof Float) {
      double number = ((Number) value).doubleValue();
      return Double.isFinite(number) ? text(new BigDecimal(number, FLOATING)) : value.toString();
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.stripTrailingZeros().toPlainString();
    }
    return value == null ? "\0" : value.toString();
  }
}
