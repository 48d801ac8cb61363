// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.load.Footprint;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Numbers the distinct values of one scalar, NULL included, across all chunks of a run. */
final class ValueDictionary {
  /** An entry of the map and of the list. */
  private static final int BYTES_PER_ENTRY = 64;

  private final ValueType type;
  private LongDictionary longs = new LongDictionary();
  // NULL takes the number that was next when it came, and later longs move up by one.
  private int nullNumber = Integer.MAX_VALUE;
  private final Map<@Nullable Object, Integer> numbers = new HashMap<>();
  private final List<@Nullable Object> objects = new ArrayList<>();
  private long objectBytes;

  ValueDictionary(ValueType type) {
    this.type = type;
  }

  /** Returns the number of the scalar's value for each answer of a pass. */
  int[] addAll(Scope scope, Scalar scalar, Answers answers) {
    int[] result = new int[answers.size()];
    if (type.isLong() && scalar.isTerm() && scope.isDefined(scalar)) {
      Column.OfLongs column = (Column.OfLongs) scope.column(scalar);
      longs =
          longs.size() > 0
              ? longs
              : new LongDictionary(
                  column.extent().least(), column.extent().greatest(), result.length);
      int[] rows = answers.rows(scalar.input());
      for (int i = 0; i < result.length; i++) {
        scope.execution().poll(i);
        result[i] = column.nulls().get(rows[i]) ? add(null) : addLong(column.values()[rows[i]]);
      }
      return result;
    }
    Function<int[], @Nullable Object> evaluator = scope.evaluator(scalar);
    for (int i = 0; i < result.length; i++) {
      scope.execution().poll(i);
      result[i] = add(evaluator.apply(answers.binding(i)));
    }
    return result;
  }

  int add(@Nullable Object value) {
    if (!type.isLong() && !type.isFloating()) {
      return numbers.computeIfAbsent(
          value,
          unused -> {
            objects.add(value);
            objectBytes += BYTES_PER_ENTRY + Footprint.of(value);
            return objects.size() - 1;
          });
    } else if (value == null) {
      nullNumber = Math.min(nullNumber, longs.size());
      return nullNumber;
    }
    return addLong(
        type.isLong()
            ? ValueType.unbox(value)
            : Double.doubleToLongBits(((Number) value).doubleValue()));
  }

  private int addLong(long value) {
    int number = longs.add(value);
    return number < nullNumber ? number : number + 1;
  }

  @Nullable Object value(int number) {
    if (!objects.isEmpty()) {
      return objects.get(number);
    } else if (number == nullNumber) {
      return null;
    }
    long value = longs.value(number < nullNumber ? number : number - 1);
    return type.isLong() ? type.box(value) : type.box(Double.longBitsToDouble(value));
  }

  long bytes() {
    return longs.bytes() + objectBytes;
  }
}
