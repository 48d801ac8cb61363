// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.flink.util.IOUtils;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Appends to each row the cell of its key. It needs no routing, and so runs with its input. */
@API(status = API.Status.INTERNAL)
@SuppressWarnings("NullAway.Init")
public final class HashOperator extends AbstractStreamOperator<RowData>
    implements OneInputStreamOperator<RowData, RowData> {
  private static final long serialVersionUID = 1L;

  private final Locator locator;
  private final int slices;

  private transient @Nullable Evaluator evaluator;
  private transient Locator.Bound bound;

  public HashOperator(Locator locator, int slices) {
    this.locator = locator;
    this.slices = slices;
  }

  @Override
  public void open() throws Exception {
    super.open();
    evaluator = new Evaluator(getRuntimeContext());
    bound = locator.bind(evaluator);
  }

  @Override
  public void processElement(StreamRecord<RowData> record) {
    RowData row = record.getValue();
    output.collect(CellPartitioner.inCell(row, Math.floorMod(bound.hashOf(row), slices)));
  }

  @Override
  public void close() throws Exception {
    IOUtils.closeAll(evaluator, super::close);
  }
}
