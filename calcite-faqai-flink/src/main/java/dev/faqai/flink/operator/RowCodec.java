// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import java.util.Arrays;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Converts between Flink's rows of one type and arrays of the executor's values. */
final class RowCodec {
  private final LogicalType[] types;
  private final RowData.FieldGetter[] getters;

  RowCodec(RowType rowType) {
    types = rowType.getChildren().toArray(LogicalType[]::new);
    getters = new RowData.FieldGetter[types.length];
    Arrays.setAll(getters, field -> RowData.createFieldGetter(types[field].copy(true), field));
  }

  @Nullable Object[] read(RowData row) {
    @Nullable Object[] values = new Object[getters.length];
    for (int field = 0; field < values.length; field++) {
      values[field] = Values.toExecutor(getters[field].getFieldOrNull(row));
    }
    return values;
  }

  RowData write(@Nullable Object[] values) {
    GenericRowData row = new GenericRowData(types.length);
    for (int field = 0; field < types.length; field++) {
      row.setField(field, Values.toFlink(values[field], types[field]));
    }
    return row;
  }
}
