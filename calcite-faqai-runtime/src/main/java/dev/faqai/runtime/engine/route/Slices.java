// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.io.Serializable;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Into how many slices a join is cut. Each slice is evaluated on its own, so the answer is the same
 * however many subtasks Flink gives the join.
 *
 * @param bytesEach how much input is worth a slice; zero to have the most slices for any input
 */
@API(status = API.Status.INTERNAL)
public record Slices(int most, long bytesEach) implements Serializable {
  /** The columns of a small slice stay in the cache and die young, but each rereads the buffer. */
  static final int HASHED_PER_SUBTASK = 8;

  /**
   * Whether a sample can repay the second shuffle that it entails. Hashing on a key is at worst
   * twice as slow as the best routing to two slices, and most keys are spread well.
   */
  public boolean areWorthBalancing(Scheme scheme) {
    return most > (scheme.keysAll() ? 2 : 1);
  }

  public boolean isFixed() {
    return bytesEach == 0;
  }

  /** The slices for inputs that are hashed without a sample. */
  public int countToHash(Scheme scheme) {
    return scheme.keysAll() ? most * HASHED_PER_SUBTASK : 1;
  }

  public int countFor(List<Sample> samples) {
    double bytes = samples.stream().mapToDouble(Sample::bytes).sum();
    return isFixed() ? most : (int) Math.min(most, 1 + bytes / bytesEach);
  }
}
