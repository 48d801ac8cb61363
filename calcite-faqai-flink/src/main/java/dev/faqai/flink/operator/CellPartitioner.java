// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.route.Routing;
import org.apache.flink.api.common.functions.Partitioner;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.utils.JoinedRowData;
import org.apiguardian.api.API;

/** Sends all rows of a slice to one subtask, by the cell in their last field. */
@API(status = API.Status.INTERNAL)
public final class CellPartitioner implements Partitioner<Integer>, KeySelector<RowData, Integer> {
  private static final long serialVersionUID = 1L;

  static StreamRecord<RowData> inCell(RowData fields, int cell) {
    return new StreamRecord<>(new JoinedRowData(fields, GenericRowData.of(cell)));
  }

  static int sliceOf(RowData row) {
    return Routing.sliceOf(row.getInt(row.getArity() - 1));
  }

  @Override
  public Integer getKey(RowData row) {
    return sliceOf(row);
  }

  @Override
  public int partition(Integer slice, int partitions) {
    return slice % partitions;
  }
}
