// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import dev.faqai.runtime.column.Rows;
import java.util.Random;
import java.util.function.IntToLongFunction;

/** Draws positions in proportion to their whole-number weights, in logarithmic time. */
final class WeightedSampler {
  private final long[] before;

  WeightedSampler(int size, IntToLongFunction weights) {
    before = new long[size + 1];
    for (int position = 0; position < size; position++) {
      before[position + 1] = before[position] + weights.applyAsLong(position);
    }
  }

  /** Draws from the positions in {@code [from, to)}, which must have some weight. */
  int draw(Random random, int from, int to) {
    long ticket = before[from] + random.nextLong(before[to] - before[from]);
    return Rows.partitionPoint(from + 1, to, position -> before[position] <= ticket) - 1;
  }
}
