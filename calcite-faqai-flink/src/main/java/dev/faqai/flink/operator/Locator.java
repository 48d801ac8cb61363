// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.operator;

import dev.faqai.runtime.engine.load.RowHashes;
import dev.faqai.runtime.engine.route.Point;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Finds the point of each row of one input.
 *
 * @param key its terms of the shared key
 * @param compared its side of each of the cut's comparisons
 */
@API(status = API.Status.INTERNAL)
public record Locator(List<Expression> key, List<Compared> compared) implements Serializable {
  /** A term, and whether the term that it is compared with is a decimal. */
  public record Compared(Expression term, boolean meetsDecimal) implements Serializable {}

  Bound bind(Evaluator evaluator) {
    return new Bound(
        key.stream().map(evaluator::overRows).toList(),
        compared.stream().map(one -> evaluator.overRows(one.term)).toList(),
        compared);
  }

  /** A locator that is ready to run. */
  record Bound(
      List<Function<RowData, @Nullable Object>> key,
      List<Function<RowData, @Nullable Object>> terms,
      List<Compared> compared) {
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    @Nullable Object[] keyOf(RowData row) {
      @Nullable Object[] values = new Object[key.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = Values.toExecutor(key.get(i).apply(row));
      }
      return values;
    }

    long hashOf(RowData row) {
      long hash = 0;
      for (Function<RowData, @Nullable Object> term : key) {
        hash = (hash + hashOfValue(term.apply(row))) * GOLDEN_RATIO;
        hash ^= hash >>> Integer.SIZE;
      }
      return hash;
    }

    Point pointOf(RowData row) {
      long hash = hashOf(row);
      @Nullable Object[] values = new Object[terms.size()];
      try {
        for (int i = 0; i < values.length; i++) {
          values[i] =
              comparable(Values.toExecutor(terms.get(i).apply(row)), compared.get(i).meetsDecimal);
        }
      } catch (RuntimeException e) {
        // The executor meets the same error, and raises it if the row joins.
        return new Point(hash, values, true);
      }
      return new Point(hash, values, false);
    }

    /** Equal numbers have equal hashes, whatever their types. */
    private static long hashOfValue(@Nullable Object flinkValue) {
      if (flinkValue instanceof StringData text) {
        return text.hashCode();
      } else if (flinkValue instanceof TimestampData timestamp) {
        // A shuffle drops the further digits that a source may have left in a TIMESTAMP(3).
        return timestamp.getMillisecond();
      }
      Object value = Values.toExecutor(flinkValue);
      return value == null ? 0 : RowHashes.ofValue(value);
    }

    private static @Nullable Object comparable(@Nullable Object value, boolean meetsDecimal) {
      if (value instanceof Double number) {
        // Adding zero turns -0.0 into 0.0.
        return number.isNaN() ? null : Double.valueOf(number + 0.0);
      } else if (value instanceof Number number && !(value instanceof BigDecimal)) {
        return meetsDecimal ? BigDecimal.valueOf(number.longValue()) : (Object) number.longValue();
      }
      return value;
    }
  }
}
