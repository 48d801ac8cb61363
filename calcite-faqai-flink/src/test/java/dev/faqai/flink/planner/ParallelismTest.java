// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.configuration.BatchExecutionOptions;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParallelismTest {
  @ParameterizedTest
  @CsvSource({
    "4, -1, true, 4, 4, true",
    "40, 8, true, 8, 8, true",
    "40, -1, false, 40, 40, true",
    "40, -1, true, 40, 40, false",
    "-1, 20, true, -1, 20, false"
  })
  void slicesAreFixedUnlessTheSchedulerMayChooseAmongManySubtasks(
      int wanted, int limit, boolean adaptive, int subtasks, int slices, boolean fixed) {
    ExecutionConfig execution = new ExecutionConfig();
    execution.setParallelism(wanted);
    if (limit > 0) {
      execution.setMaxParallelism(limit);
    }
    Configuration config =
        new Configuration().set(BatchExecutionOptions.ADAPTIVE_AUTO_PARALLELISM_ENABLED, adaptive);
    Parallelism found = Parallelism.of(execution, config);
    assertThat(found.subtasks()).isEqualTo(subtasks);
    assertThat(found.slices().most()).isEqualTo(slices);
    assertThat(found.slices().isFixed()).isEqualTo(fixed);
  }
}
