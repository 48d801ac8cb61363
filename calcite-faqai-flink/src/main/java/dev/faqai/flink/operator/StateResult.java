// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.aggregate.AggregateStates;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.ScalarFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.utils.DataTypeUtils;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Turns the state of any aggregate into its result. */
@API(status = API.Status.INTERNAL)
public final class StateResult extends ScalarFunction {
  private static final long serialVersionUID = 1L;

  private final AggregateStates states;
  private final LogicalType type;

  public StateResult(AggregateStates states, LogicalType type) {
    this.states = states;
    this.type = type;
  }

  public @Nullable Object eval(byte @Nullable [] state) {
    return Values.toFlink(states.result(state), type);
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory typeFactory) {
    return TypeInference.newBuilder()
        .outputTypeStrategy(TypeStrategies.explicit(DataTypeUtils.toInternalDataType(type)))
        .build();
  }
}
