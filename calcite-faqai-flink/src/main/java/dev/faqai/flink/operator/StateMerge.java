// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.aggregate.AggregateStates;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.AggregateFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;
import org.apache.flink.types.Row;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Merges the states of any aggregate. Its own accumulator is a row of one such state. */
@API(status = API.Status.INTERNAL)
public final class StateMerge extends AggregateFunction<byte @Nullable [], Row> {
  private static final long serialVersionUID = 1L;

  private final AggregateStates states;

  public StateMerge(AggregateStates states) {
    this.states = states;
  }

  @Override
  public Row createAccumulator() {
    return new Row(1);
  }

  public void accumulate(Row merged, byte @Nullable [] state) {
    byte[] before = getValue(merged);
    merged.setField(0, before == null ? state : states.merge(before, state));
  }

  public void merge(Row merged, Iterable<Row> others) {
    others.forEach(other -> accumulate(merged, getValue(other)));
  }

  @Override
  public byte @Nullable [] getValue(Row merged) {
    return (byte[]) merged.getField(0);
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory typeFactory) {
    return TypeInference.newBuilder()
        .accumulatorTypeStrategy(TypeStrategies.explicit(DataTypes.ROW(DataTypes.BYTES())))
        .outputTypeStrategy(TypeStrategies.explicit(DataTypes.BYTES()))
        .build();
  }
}
