// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import dev.faqai.runtime.column.IntList;
import dev.faqai.runtime.exec.Execution;
import java.util.List;

/** Runs nested levels depth first, and can pause after any tuple. */
final class JoinCursor {
  private final Execution execution;
  private final JoinState state;
  private final Level[] levels;
  private final int firstStride;
  private int depth;

  /** Takes, of the first level's candidates, every {@code slices}-th from {@code slice} on. */
  JoinCursor(Execution execution, JoinState state, List<Level.Step> steps, int slice, int slices) {
    this.execution = execution;
    this.state = state;
    levels = steps.stream().map(step -> step.start(state)).toArray(Level[]::new);
    firstStride = slices;
    levels[0].open();
    levels[0].position += slice;
  }

  boolean isDone() {
    return depth < 0;
  }

  /**
   * Appends up to {@code limit} tuples and returns how many. The columns receive the codes of
   * {@code variables}, and then the rows of the first relations.
   */
  int fill(int limit, int[] variables, IntList[] columns) {
    int[] binding = state.binding();
    int last = levels.length - 1;
    int count = 0;
    long turns = 0;
    long pairs = 0;
    while (depth >= 0 && count < limit) {
      Level level = levels[depth];
      if (level.position >= level.end) {
        depth--;
        continue;
      }
      execution.poll((int) ++turns);
      pairs += Math.min(1, depth);
      level.bind(level.position);
      level.position += depth == 0 ? firstStride : 1;
      if (!level.accepts(binding)) {
        continue;
      }
      if (depth < last) {
        levels[++depth].open();
        continue;
      }
      for (int i = 0; i < columns.length; i++) {
        columns[i].add(
            i < variables.length ? binding[variables[i]] : state.rows()[i - variables.length]);
      }
      count++;
    }
    execution.counters().countTuples(turns);
    execution.counters().countListed(pairs);
    return count;
  }
}
