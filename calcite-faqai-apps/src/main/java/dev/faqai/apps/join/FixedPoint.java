// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import dev.faqai.runtime.column.Inequality;

/**
 * Rounds scores to longs, so that every search of a pass puts a pair on the same side of a bound.
 * The unit is a power of two, which keeps the ties of whole numbers exact.
 */
record FixedPoint(double scale) {
  /** Sums of up to eight scores stay within the bits that an inequality may use. */
  private static final int BITS = Inequality.SAFE_BITS - 4;

  static FixedPoint covering(double[]... scores) {
    double greatest = 0;
    for (double[] values : scores) {
      for (double value : values) {
        double magnitude = Math.abs(value);
        greatest = magnitude > greatest ? magnitude : greatest;
      }
    }
    return new FixedPoint(
        Math.scalb(1.0, Math.min(Double.MAX_EXPONENT, BITS - Math.getExponent(greatest))));
  }

  long[] round(double[] values) {
    long[] rounded = new long[values.length];
    for (int i = 0; i < values.length; i++) {
      rounded[i] = (long) (values[i] * scale);
    }
    return rounded;
  }
}
