// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.column.RealInequalities;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.Lane;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleToLongFunction;
import java.util.function.LongFunction;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Longs in the order of the values of some columns, with room to negate them and to add one.
 *
 * @param ofRows for each column, the key of each row; any key where the value is NULL
 * @param value gives the first column's value for one of its keys
 */
@API(status = API.Status.INTERNAL)
public record OrderKeys(List<long[]> ofRows, LongFunction<Object> value) {
  private static final long GREATEST_KEY = Long.MAX_VALUE - 4;

  /** Keys for comparisons, in which -0.0 equals 0.0. The caller leaves out the NaNs. */
  public static OrderKeys forComparing(Execution execution, List<Column> columns) {
    return of(execution, columns, RealInequalities::signedKey);
  }

  /** Keys for MIN and MAX, in which -0.0 is below 0.0 and NaN above everything. */
  public static OrderKeys forExtremes(Execution execution, Column column) {
    return of(execution, List.of(column), Lane::orderKey);
  }

  /** Numbers the keys of the columns that they were made for together, from 0 and without gaps. */
  public Codes ranks(Execution execution, List<Column> columns) {
    long[] keys =
        Longs.concat(
            Streams.zip(
                    ofRows.stream(),
                    columns.stream(),
                    (own, column) -> Arrays.copyOf(own, column.size()))
                .toArray(long[][]::new));
    RadixSort.Sorted sorted = RadixSort.sort(execution, null, 1, keys, keys.length);
    int[] ranks = new int[keys.length];
    int count = 0;
    for (int i = 0; i < keys.length; i++) {
      count += i == 0 || sorted.values()[i] != sorted.values()[i - 1] ? 1 : 0;
      ranks[sorted.groups().rows()[i]] = count - 1;
    }
    List<int[]> byColumn = new ArrayList<>();
    int start = 0;
    for (Column column : columns) {
      byColumn.add(Arrays.copyOfRange(ranks, start, start + column.size()));
      start += column.size();
    }
    return new Codes(byColumn, count);
  }

  /** Compares two values of one type that are not NULL, as {@link #forExtremes} does. */
  @SuppressWarnings("unchecked")
  public static int compare(Object left, Object right) {
    return ((Comparable<Object>) left).compareTo(right);
  }

  private static OrderKeys of(
      Execution execution, List<Column> columns, DoubleToLongFunction realKey) {
    Column first = columns.get(0);
    if (first instanceof Column.OfDoubles) {
      Map<Column, long[]> keys = new HashMap<>();
      List<long[]> ofColumns = new ArrayList<>();
      for (Column column : columns) {
        ofColumns.add(keys.computeIfAbsent(column, unused -> realKeys(execution, column, realKey)));
      }
      return new OrderKeys(ofColumns, key -> first.type().box(Lane.fromOrderKey(key)));
    }
    BigInteger greatest = BigInteger.valueOf(GREATEST_KEY);
    if (Codes.arePrimitiveAlike(columns)
        && columns.stream()
            .map(column -> ((Column.OfLongs) column).extent().magnitude())
            .allMatch(magnitude -> magnitude.compareTo(greatest) <= 0)) {
      return new OrderKeys(
          columns.stream().map(column -> ((Column.OfLongs) column).values()).toList(),
          ((Column.OfLongs) first)::valueOf);
    }
    return bySorting(execution, columns);
  }

  private static long[] realKeys(Execution execution, Column column, DoubleToLongFunction realKey) {
    double[] values = ((Column.OfDoubles) column).values();
    long[] keys = new long[column.size()];
    execution.forBlocks(
        keys.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            keys[row] = realKey.applyAsLong(values[row]);
          }
        });
    return keys;
  }

  private static OrderKeys bySorting(Execution execution, List<Column> columns) {
    Codes codes = Codes.ofKey(execution, columns);
    @Nullable Object[] values = new Object[codes.count()];
    for (int i = 0; i < columns.size(); i++) {
      int[] ofRows = codes.ofRows().get(i);
      for (int row = 0; row < ofRows.length; row++) {
        if (values[ofRows[row]] == null) {
          values[ofRows[row]] = columns.get(i).get(row);
        }
      }
    }
    Object[] comparable =
        Arrays.stream(values)
            .map(
                value ->
                    value instanceof Number && !(value instanceof BigDecimal)
                        ? BigDecimal.valueOf(ValueType.unbox(value))
                        : value)
            .toArray();
    int[] sorted = sort(execution, comparable);
    long[] rankOfCode = new long[values.length];
    for (int rank = 0; rank < sorted.length; rank++) {
      rankOfCode[sorted[rank]] = rank;
    }
    return new OrderKeys(
        codes.ofRows().stream().map(ofRows -> Rows.gather(execution, rankOfCode, ofRows)).toList(),
        rank -> requireNonNull(values[sorted[(int) rank]]));
  }

  /**
   * Returns the positions of the values that are not null, in their order. Strings are sorted by
   * their first characters beforehand, so that few comparisons miss the cache.
   */
  private static int[] sort(Execution execution, @Nullable Object[] values) {
    int[] groups = new int[values.length];
    long[] prefixes = new long[values.length];
    for (int i = 0; i < values.length; i++) {
      groups[i] = values[i] == null ? -1 : 0;
      prefixes[i] = values[i] instanceof String text ? prefix(text) : 0;
    }
    RadixSort.Sorted sorted = RadixSort.sort(execution, groups, 1, prefixes, values.length);
    int[] order = sorted.groups().rows();
    int[] comparisons = {0};
    for (int from = 0, to = 1; to <= order.length; to++) {
      if (to == order.length || sorted.values()[to] != sorted.values()[from]) {
        Ints.asList(order)
            .subList(from, to)
            .sort(
                (x, y) -> {
                  execution.poll(++comparisons[0]);
                  return compare(requireNonNull(values[x]), requireNonNull(values[y]));
                });
        from = to;
      }
    }
    return order;
  }

  /** A byte for each of the first seven characters; one that needs more ends the prefix. */
  private static long prefix(String text) {
    long prefix = 0;
    for (int i = 0; i < Math.min(text.length(), Long.BYTES - 1); i++) {
      prefix |= (long) Math.min(text.charAt(i), 0xff) << (Byte.SIZE * (Long.BYTES - 2 - i));
      if (text.charAt(i) >= 0xff) {
        break;
      }
    }
    return prefix;
  }
}
