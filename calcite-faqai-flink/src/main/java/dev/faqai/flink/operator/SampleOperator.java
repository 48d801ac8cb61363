// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.route.Point;
import dev.faqai.runtime.engine.route.Sample;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.binary.BinaryRowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;
import org.apiguardian.api.API;

/** Emits one sample of the rows that it sees. */
@API(status = API.Status.INTERNAL)
@SuppressWarnings("NullAway.Init")
public final class SampleOperator extends LocatingOperator<byte[]>
    implements OneInputStreamOperator<RowData, byte[]> {
  private static final long serialVersionUID = 1L;

  /** With this many points for each task of the join, its share is off by about 4%. */
  private static final int POINTS_PER_TASK = 512;

  private final int input;
  private final RowType rowType;
  private final int tasks;

  private transient RowDataSerializer serializer;
  private transient Sample sample;
  private transient SplittableRandom random;

  public SampleOperator(int input, RowType rowType, Locator locator, int tasks) {
    super(locator);
    this.input = input;
    this.rowType = rowType;
    this.tasks = tasks;
  }

  @Override
  public void open() throws Exception {
    super.open();
    TaskInfo task = getRuntimeContext().getTaskInfo();
    serializer = new RowDataSerializer(rowType);
    sample = new Sample(input, POINTS_PER_TASK * (1 + tasks / task.getNumberOfParallelSubtasks()));
    random = new SplittableRandom(Objects.hash(input, task.getIndexOfThisSubtask()));
  }

  @Override
  public void processElement(StreamRecord<RowData> record) {
    sample.offer(random, () -> take(record.getValue()));
  }

  /** The later stages see the row as it is serialized, which can drop digits of a timestamp. */
  private Point take(RowData row) {
    BinaryRowData serialized = serializer.toBinaryRow(row);
    sample.measure(serialized.getSizeInBytes());
    return bound.pointOf(serialized);
  }

  @Override
  public void finish() throws Exception {
    output.collect(Messages.of(sample));
  }
}
