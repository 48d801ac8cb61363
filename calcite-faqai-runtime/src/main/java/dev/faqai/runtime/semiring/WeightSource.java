// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.semiring;

import dev.faqai.runtime.exec.Execution;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The weights of a factor's tuples, which need not be laid out until their order is known. */
@API(status = API.Status.INTERNAL)
public interface WeightSource {
  Layout layout();

  /**
   * Multiplies each row {@code i} of the target in {@code [from, to)} by the weight of tuple {@code
   * rows[i]}, or of tuple {@code i} if there are no {@code rows}.
   */
  void multiplyInto(Weights target, int @Nullable [] rows, int from, int to);

  /** As {@link #multiplyInto}, but overwrites. */
  default void copyInto(Weights target, int @Nullable [] rows, int from, int to) {
    target.fillOne(from, to);
    multiplyInto(target, rows, from, to);
  }

  /** Returns a copy of the weights of {@code size} tuples: {@code rows}, or else the first ones. */
  default Weights select(Execution execution, int @Nullable [] rows, int size) {
    Weights selected = new Weights(layout(), size);
    execution.forBlocks(size, (from, to) -> copyInto(selected, rows, from, to));
    return selected;
  }

  /** Returns a view in which tuple {@code i} has the weight of tuple {@code rows[i]}. */
  default WeightSource view(int[] rows) {
    return new SelectedWeights(this, rows);
  }

  /** The weights of a factor that only says which tuples exist. */
  static WeightSource ones(Layout layout) {
    return new LaneColumns(layout);
  }
}
