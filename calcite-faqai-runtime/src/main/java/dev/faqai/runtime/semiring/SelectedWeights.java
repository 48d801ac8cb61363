// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import org.checkerframework.checker.nullness.qual.Nullable;

/** Some of another source's weights, in another order. */
record SelectedWeights(WeightSource source, int[] selected) implements WeightSource {
  @Override
  public Layout layout() {
    return source.layout();
  }

  @Override
  public void multiplyInto(Weights target, int @Nullable [] rows, int from, int to) {
    if (rows == null) {
      source.multiplyInto(target, selected, from, to);
      return;
    }
    int[] composed = new int[to - from];
    for (int i = from; i < to; i++) {
      composed[i - from] = selected[rows[i]];
    }
    Weights block = new Weights(layout(), composed.length);
    source.copyInto(block, composed, 0, composed.length);
    target.multiplyBlock(from, block);
  }
}
