// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.column.ObjectDictionary;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Dense codes for the values of some columns: equal values, and only those, have equal codes. NULL
 * is a value like any other.
 *
 * @param ofRows for each column, the code of each row
 */
@API(status = API.Status.INTERNAL)
public record Codes(List<int[]> ofRows, int count) {
  private static final int NULL_CODE = 0;
  private static final int ACCOUNTING_MASK = 15;

  /** Codes one column as GROUP BY does, to which 1.0 and 1.00 differ. */
  public static Codes of(Execution execution, Column column) {
    return of(execution, List.of(column), UnaryOperator.identity());
  }

  /** Codes the columns of a join key, to which numbers of any type or scale are equal by value. */
  static Codes ofKey(Execution execution, List<Column> columns) {
    boolean areNumbers = columns.get(0).type().isNumber();
    return of(
        execution, columns, value -> areNumbers ? ExactNumber.ofValue(value).reduced() : value);
  }

  private static Codes of(
      Execution execution, List<Column> columns, UnaryOperator<Object> normalize) {
    List<int[]> codes = new ArrayList<>();
    try (Memory.Hold hold = execution.memory().hold("the distinct values of a column", 0)) {
      if (arePrimitiveAlike(columns)) {
        Extent extent =
            columns.stream()
                .map(
                    column ->
                        column instanceof Column.OfLongs longs ? longs.extent() : new Extent(0, -1))
                .reduce(Extent::union)
                .orElseThrow();
        LongDictionary dictionary =
            new LongDictionary(
                extent.least(),
                extent.greatest(),
                columns.stream().mapToInt(Column::size).max().orElseThrow());
        for (Column column : columns) {
          int same = columns.indexOf(column);
          codes.add(
              same < codes.size()
                  ? codes.get(same)
                  : ofPrimitives(execution, column, dictionary, hold));
        }
        return new Codes(codes, dictionary.size() + 1);
      }
      ObjectDictionary dictionary = new ObjectDictionary();
      ToIntFunction<Object> encode =
          value -> {
            int known = dictionary.size();
            int number = dictionary.add(normalize.apply(value));
            if (number == known && (number & ACCOUNTING_MASK) == 0) {
              hold.grow((ACCOUNTING_MASK + 1L) * LongDictionary.BYTES_PER_VALUE);
            }
            return number + 1;
          };
      for (Column column : columns) {
        int same = columns.indexOf(column);
        codes.add(same < codes.size() ? codes.get(same) : ofObjects(execution, column, encode));
      }
      return new Codes(codes, dictionary.size() + 1);
    }
  }

  /** Whether all are floating, or all are longs of one scale. */
  static boolean arePrimitiveAlike(List<Column> columns) {
    return columns.stream().allMatch(Column.OfDoubles.class::isInstance)
        || (columns.stream().allMatch(Column.OfLongs.class::isInstance)
            && columns.stream().map(column -> ((Column.OfLongs) column).scale()).distinct().count()
                == 1);
  }

  private static int[] ofPrimitives(
      Execution execution, Column column, LongDictionary dictionary, Memory.Hold hold) {
    int[] codes = new int[column.size()];
    long[] values =
        column instanceof Column.OfLongs longs
            ? longs.values()
            : Arrays.stream(((Column.OfDoubles) column).values(), 0, column.size())
                .mapToLong(Double::doubleToLongBits)
                .toArray();
    BitSet nulls = column.nulls();
    for (int row = 0; row < codes.length; row++) {
      if ((row & 0xfff) == 0) {
        execution.checkCancelled();
        hold.resize(dictionary.bytes());
      }
      codes[row] = nulls.get(row) ? NULL_CODE : dictionary.add(values[row]) + 1;
    }
    return codes;
  }

  private static int[] ofObjects(Execution execution, Column column, ToIntFunction<Object> encode) {
    if (column instanceof Column.OfObjects objects) {
      return objects.map(execution, encode, NULL_CODE);
    }
    return IntStream.range(0, column.size())
        .map(
            row -> {
              execution.poll(row);
              Object value = column.get(row);
              return value == null ? NULL_CODE : encode.applyAsInt(value);
            })
        .toArray();
  }
}
