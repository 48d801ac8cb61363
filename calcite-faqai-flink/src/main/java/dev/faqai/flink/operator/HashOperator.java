// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apiguardian.api.API;

/** Appends to each row the cell of its key. It needs no routing, and so runs with its input. */
@API(status = API.Status.INTERNAL)
public final class HashOperator extends LocatingOperator<RowData>
    implements OneInputStreamOperator<RowData, RowData> {
  private static final long serialVersionUID = 1L;

  private final int slices;

  public HashOperator(Locator locator, int slices) {
    super(locator);
    this.slices = slices;
  }

  @Override
  public void processElement(StreamRecord<RowData> record) {
    RowData row = record.getValue();
    output.collect(CellPartitioner.inCell(row, Math.floorMod(bound.hashOf(row), slices)));
  }
}
