// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.column.RealInequalities;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.table.ColumnVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Some columns' values, numbered together in ascending order.
 *
 * @param codes for each column and row, a rank below {@code count}; -1 for NULL and NaN
 */
@API(status = API.Status.INTERNAL)
public record Ranks(List<int[]> codes, int count) {
  /** Ranks columns that are all text or all numbers, comparing them as SQL does. */
  public static Ranks of(Execution execution, List<ColumnVector> columns) {
    long[] keys = Longs.concat(orderKeys(columns));
    RadixSort.Sorted sorted = RadixSort.sort(execution, null, 1, keys, keys.length);
    int[] ranks = new int[keys.length];
    int count = 0;
    for (int i = 0; i < keys.length; i++) {
      count += i == 0 || sorted.values()[i] != sorted.values()[i - 1] ? 1 : 0;
      ranks[sorted.groups().rows()[i]] = count - 1;
    }
    List<int[]> codes = new ArrayList<>();
    int start = 0;
    for (ColumnVector column : columns) {
      int[] ofColumn = new int[Columns.size(column)];
      for (int row = 0; row < ofColumn.length; row++) {
        ofColumn[row] = Columns.isComparable(column, row) ? ranks[start + row] : -1;
      }
      codes.add(ofColumn);
      start += ofColumn.length;
    }
    return new Ranks(codes, count);
  }

  private static long[][] orderKeys(List<ColumnVector> columns) {
    if (columns.stream().allMatch(ColumnVector.Longs.class::isInstance)) {
      return columns.stream()
          .map(column -> ((ColumnVector.Longs) column).values())
          .toArray(long[][]::new);
    } else if (columns.stream().anyMatch(ColumnVector.Doubles.class::isInstance)) {
      return columns.stream()
          .map(Columns::doubles)
          .map(values -> Arrays.stream(values).mapToLong(RealInequalities::signedKey).toArray())
          .toArray(long[][]::new);
    } else if (columns.stream().anyMatch(ColumnVector.Strings.class::isInstance)) {
      return positions(columns, (column, row) -> Objects.toString(Columns.get(column, row), ""));
    }
    // Without its trailing zeros, a decimal equals whatever compares equal to it.
    return positions(columns, (column, row) -> Columns.decimal(column, row).stripTrailingZeros());
  }

  private static <T extends Comparable<T>> long[][] positions(
      List<ColumnVector> columns, BiFunction<ColumnVector, Integer, T> read) {
    Map<T, Long> positions = new HashMap<>();
    for (ColumnVector column : columns) {
      IntStream.range(0, Columns.size(column))
          .forEach(row -> positions.put(read.apply(column, row), 0L));
    }
    long next = 0;
    for (T value : positions.keySet().stream().sorted().toList()) {
      positions.put(value, next++);
    }
    return columns.stream()
        .map(
            column ->
                IntStream.range(0, Columns.size(column))
                    .mapToLong(row -> requireNonNull(positions.get(read.apply(column, row))))
                    .toArray())
        .toArray(long[][]::new);
  }
}
