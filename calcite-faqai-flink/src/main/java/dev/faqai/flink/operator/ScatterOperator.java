// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.route.Merge;
import dev.faqai.runtime.engine.route.Routing;
import dev.faqai.runtime.engine.route.Total;
import dev.faqai.runtime.engine.route.ZoneMaps;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.streaming.api.operators.BoundedMultiInput;
import org.apache.flink.streaming.api.operators.InputSelectable;
import org.apache.flink.streaming.api.operators.InputSelection;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.util.OutputTag;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Appends its cell to each copy of a row. It reads the routing, and any boxes, from its first input
 * before it takes a row from the second, and at the end emits its own boxes on the side.
 */
@API(status = API.Status.INTERNAL)
@SuppressWarnings("NullAway.Init")
public final class ScatterOperator extends LocatingOperator<RowData>
    implements TwoInputStreamOperator<byte[], RowData, RowData>,
        BoundedMultiInput,
        InputSelectable,
        Routing.Cells {
  public static final OutputTag<byte[]> BOXES =
      new OutputTag<>("boxes", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO);

  private static final long serialVersionUID = 1L;

  private final int input;
  private final RowType rowType;
  private final List<Merge> merges;

  private transient RowCodec codec;
  private transient SplittableRandom random;
  private transient ZoneMaps boxes;
  private transient Routing routing;
  private transient boolean isRouted;
  private transient Map<Integer, Total> totals;
  private transient RowData row;
  private transient @Nullable Object @Nullable [] values;
  private transient @Nullable Object[] key;

  public ScatterOperator(int input, RowType rowType, Locator locator, List<Merge> merges) {
    super(locator);
    this.input = input;
    this.rowType = rowType;
    this.merges = merges;
  }

  @Override
  public void open() throws Exception {
    super.open();
    codec = new RowCodec(rowType);
    random =
        new SplittableRandom(
            Objects.hash(getRuntimeContext().getTaskInfo().getIndexOfThisSubtask(), input));
    boxes = new ZoneMaps();
    totals = new HashMap<>();
  }

  @Override
  public InputSelection nextSelection() {
    return isRouted ? InputSelection.SECOND : InputSelection.FIRST;
  }

  @Override
  public void processElement1(StreamRecord<byte[]> record) throws Exception {
    Object message = Messages.read(record);
    if (message instanceof ZoneMaps more) {
      boxes.addAll(more);
    } else {
      routing = (Routing) message;
    }
  }

  @Override
  public void endInput(int inputId) {
    isRouted = true;
  }

  @Override
  public void processElement2(StreamRecord<RowData> record) {
    row = record.getValue();
    values = null;
    routing.route(input, bound.pointOf(row), boxes, random, this);
  }

  @Override
  public void send(int cell) {
    emit(row, cell);
  }

  @Override
  public void addToTotal(int cell) {
    if (values == null) {
      values = codec.read(row);
      key = bound.keyOf(row);
    }
    Total total = totals.get(cell);
    if (total == null || !total.add(key, values)) {
      totals.put(cell, new Total(key, values, merges));
      if (total != null) {
        emit(codec.write(total.row()), cell);
      }
    }
  }

  private void emit(RowData fields, int cell) {
    output.collect(CellPartitioner.inCell(fields, cell));
  }

  @Override
  public void finish() throws Exception {
    totals.forEach((cell, total) -> emit(codec.write(total.row()), cell));
    output.collect(BOXES, Messages.of(boxes));
  }
}
