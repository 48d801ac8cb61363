// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.runtime.engine.route.Slices;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.configuration.BatchExecutionOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.JobManagerOptions.SchedulerType;
import org.apache.flink.configuration.ReadableConfig;

/**
 * The subtasks of a join, within the limits that Flink sets for its own operators.
 *
 * @param subtasks what to ask Flink for, which its scheduler changes unless the slices are fixed
 */
record Parallelism(int subtasks, Slices slices) {
  /**
   * Flink's scheduler goes by bytes, and a join does more work for each byte than it assumes; so up
   * to this many subtasks are taken whatever the size. More would exhaust the network buffers of a
   * small cluster, on which the scheduler would have used few.
   */
  private static final int ALWAYS_AFFORDABLE = 16;

  static Parallelism of(ExecutionConfig spec, ReadableConfig config) {
    int wanted = spec.getParallelism();
    int limit = spec.getMaxParallelism() > 0 ? spec.getMaxParallelism() : Integer.MAX_VALUE;
    if (spec.getSchedulerType().orElse(SchedulerType.AdaptiveBatch) != SchedulerType.AdaptiveBatch
        || (wanted > 0 && !config.get(BatchExecutionOptions.ADAPTIVE_AUTO_PARALLELISM_ENABLED))) {
      return fixed(Math.max(1, Math.min(wanted, limit)));
    }
    ConfigOption<Integer> option = BatchExecutionOptions.ADAPTIVE_AUTO_PARALLELISM_MAX_PARALLELISM;
    int allowed = config.getOptional(option).orElse(wanted > 0 ? wanted : option.defaultValue());
    int most = Math.min(limit, allowed);
    if (wanted > 0 && Math.min(wanted, most) <= ALWAYS_AFFORDABLE) {
      return fixed(Math.min(wanted, most));
    }
    long bytesEach =
        config
            .get(BatchExecutionOptions.ADAPTIVE_AUTO_PARALLELISM_AVG_DATA_VOLUME_PER_TASK)
            .getBytes();
    return new Parallelism(wanted, new Slices(most, Math.max(1, bytesEach)));
  }

  private static Parallelism fixed(int subtasks) {
    return new Parallelism(subtasks, new Slices(subtasks, 0));
  }
}
