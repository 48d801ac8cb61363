// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import dev.faqai.runtime.engine.plan.PartialResult;
import java.io.Serializable;
import java.math.BigDecimal;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** How one field of a total comes from that field of the rows; NULLs are skipped. */
@API(status = API.Status.INTERNAL)
public record Merge(int field, PartialResult kind) implements Serializable {
  /** The precision of a summed DECIMAL field; others are BIGINT or DOUBLE. */
  public static final int MAX_DIGITS = 38;

  /** The most digits in the number of rows of one total. */
  public static final int WEIGHT_DIGITS = Integer.toString(Total.MAX_ROWS).length();

  /** Returns null if the field's type has no room for the result. */
  @Nullable Object apply(Object total, Object value) {
    if (!kind.isSum()) {
      return (Point.compare(value, total) < 0) == (kind == PartialResult.MIN) ? value : total;
    } else if (total instanceof Long first) {
      long second = (Long) value;
      long sum = first + second;
      return ((first ^ sum) & (second ^ sum)) < 0 ? null : Long.valueOf(sum);
    } else if (total instanceof Double first) {
      double sum = first + (Double) value;
      return Double.isFinite(sum) ? Double.valueOf(sum) : null;
    }
    BigDecimal sum = ((BigDecimal) total).add((BigDecimal) value);
    return sum.precision() <= MAX_DIGITS ? sum : null;
  }
}
