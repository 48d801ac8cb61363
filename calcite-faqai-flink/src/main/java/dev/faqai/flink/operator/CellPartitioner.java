// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import static org.apache.flink.util.Preconditions.checkState;

import org.apache.flink.api.common.functions.Partitioner;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.table.data.RowData;
import org.apiguardian.api.API;

/** Sends a row to the task of the cell in its last field. */
@API(status = API.Status.INTERNAL)
public final class CellPartitioner implements Partitioner<Integer>, KeySelector<RowData, Integer> {
  private static final long serialVersionUID = 1L;

  private final int tasks;

  public CellPartitioner(int tasks) {
    this.tasks = tasks;
  }

  @Override
  public Integer getKey(RowData row) {
    return row.getInt(row.getArity() - 1) % tasks;
  }

  @Override
  public int partition(Integer task, int partitions) {
    // Two cells of a grid in one task would count some pairs twice.
    checkState(
        partitions == tasks,
        "FaqAi was planned for %s subtasks but has %s; set the parallelism before planning, and do"
            + " not override it for a vertex",
        tasks,
        partitions);
    return task;
  }
}
