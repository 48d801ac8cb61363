// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.io.Serializable;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The ways in which a query lets its inputs be divided. Sets of inputs are bit masks.
 *
 * @param keyed the inputs whose rows join only if their keys are equal
 * @param linear the inputs of which any partition gives answers that add up
 * @param cut how two inputs may be routed by ranges, if they may
 */
@API(status = API.Status.INTERNAL)
public record Scheme(int inputCount, long keyed, long linear, @Nullable Cut cut)
    implements Serializable {
  public boolean keysAll() {
    return Long.bitCount(keyed) == inputCount;
  }

  /**
   * One of two inputs is cut into ranges, and the rows of the other go where they may match.
   *
   * @param input the one that is cut
   * @param comparisons what every matching pair satisfies
   * @param totals whether rows that match the whole of a range can be replaced by their total
   */
  public record Cut(int input, List<Comparison> comparisons, boolean totals)
      implements Serializable {}

  /** A value of the cut input is below one of the other input, or above it. */
  public record Comparison(boolean below, boolean strict) implements Serializable {
    boolean holds(Object ofCut, Object ofOther) {
      int order = below ? Point.compare(ofCut, ofOther) : Point.compare(ofOther, ofCut);
      return strict ? order < 0 : order <= 0;
    }
  }
}
