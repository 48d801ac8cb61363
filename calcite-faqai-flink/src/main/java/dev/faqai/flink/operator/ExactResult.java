// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.route.Limbs;
import dev.faqai.runtime.exec.FaqAiException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.catalog.DataTypeFactory;
import org.apache.flink.table.functions.ScalarFunction;
import org.apache.flink.table.types.inference.TypeInference;
import org.apache.flink.table.types.inference.TypeStrategies;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Turns a wide total, or a total and a count, into a value that fits the aggregate's own type. */
@API(status = API.Status.INTERNAL)
public final class ExactResult extends ScalarFunction {
  private static final long serialVersionUID = 1L;

  private final String aggregate;
  private final ValueType type;
  private final Limbs total;

  /** The first arguments are the {@link Limbs} of a total, and any others those of a count. */
  public ExactResult(String aggregate, ValueType type, Limbs total) {
    this.aggregate = aggregate;
    this.type = type;
    this.total = total;
  }

  /** Returns a total, or a mean as Flink's AVG does, which truncates that of integers. */
  public @Nullable Object eval(@Nullable Long... limbs) {
    BigInteger unscaled = Limbs.read(limbs, 0, total.count());
    BigInteger count = Limbs.read(limbs, total.count(), limbs.length);
    if (unscaled == null || count == null) {
      return null;
    }
    BigDecimal sum = new BigDecimal(unscaled, total.scale());
    RoundingMode rounding = type.isInteger() ? RoundingMode.DOWN : RoundingMode.HALF_UP;
    return fitted(
        limbs.length == total.count()
            ? sum.setScale(type.scale(), rounding)
            : sum.divide(new BigDecimal(count), type.scale(), rounding));
  }

  private Object fitted(BigDecimal result) {
    if (type.isInteger() && type.holds(result.toBigInteger())) {
      return result.longValue();
    } else if (!type.isInteger() && result.precision() <= type.precision()) {
      return result;
    }
    throw new FaqAiException(
        FaqAiException.Kind.OVERFLOW,
        aggregate
            + " is "
            + result.toPlainString()
            + ", which does not fit "
            + type.kind()
            + "; use SUM with its argument cast to "
            + (type.isInteger() ? "DECIMAL(38, 0)" : "DOUBLE"));
  }

  @Override
  public TypeInference getTypeInference(DataTypeFactory typeFactory) {
    return TypeInference.newBuilder()
        .outputTypeStrategy(
            TypeStrategies.explicit(
                type.isInteger()
                    ? DataTypes.BIGINT()
                    : DataTypes.DECIMAL(type.precision(), type.scale())))
        .build();
  }
}
