// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.route.Limbs;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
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
    return write(values, List.of());
  }

  /** Each of the totals, which are in order, takes several of the row's fields. */
  RowData write(@Nullable Object[] values, List<Limbs> totals) {
    @Nullable Object[] row = new Object[types.length];
    int nextTotal = 0;
    for (int value = 0, field = 0; field < types.length; value++) {
      if (nextTotal < totals.size() && totals.get(nextTotal).field() == value) {
        Limbs limbs = totals.get(nextTotal++);
        limbs.write((BigDecimal) values[value], row, field);
        field += limbs.count();
      } else {
        row[field] = Values.toFlink(values[value], types[field]);
        field++;
      }
    }
    return GenericRowData.of(row);
  }
}
