// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.plan.ValueType;
import dev.faqai.runtime.exec.FaqAiException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.ScalarFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;
import org.apache.flink.table.types.logical.DecimalType;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Turns a wide total, or a total and a count, into a value that fits the aggregate's own type. */
@API(status = API.Status.INTERNAL)
public final class ExactResult extends ScalarFunction {
  private static final long serialVersionUID = 1L;

  private final String aggregate;
  private final ValueType type;

  public ExactResult(String aggregate, ValueType type) {
    this.aggregate = aggregate;
    this.type = type;
  }

  /** Returns a total, or fails if it does not fit. */
  public @Nullable BigDecimal eval(@Nullable BigDecimal total) {
    if (total == null
        || (type.isInteger()
            ? type.holds(total.toBigInteger())
            : total.precision() - total.scale() <= type.precision() - type.scale())) {
      return total;
    }
    throw new FaqAiException(
        FaqAiException.Kind.OVERFLOW,
        aggregate
            + " is "
            + total.toPlainString()
            + ", which does not fit "
            + type.kind()
            + "; use SUM with its argument cast to "
            + (type.isInteger() ? "DECIMAL(38, 0)" : "DOUBLE"));
  }

  /** Returns a mean as Flink's AVG does, which truncates that of integers. */
  public @Nullable BigDecimal eval(@Nullable BigDecimal total, BigDecimal count) {
    return total == null
        ? null
        : eval(
            total.divide(
                count, type.scale(), type.isInteger() ? RoundingMode.DOWN : RoundingMode.HALF_UP));
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory typeFactory) {
    return TypeInference.newBuilder()
        .outputTypeStrategy(
            TypeStrategies.explicit(DataTypes.DECIMAL(DecimalType.MAX_PRECISION, type.scale())))
        .build();
  }
}
