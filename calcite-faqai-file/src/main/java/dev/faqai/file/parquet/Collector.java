// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.parquet;

import dev.faqai.table.ColumnVector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.io.api.Binary;

/**
 * Fills the array of one column.
 *
 * @param store takes the reader's current value for a row
 * @param finish makes the column, given the rows that had no value
 */
record Collector(ObjIntConsumer<ColumnReader> store, Function<BitSet, ColumnVector> finish) {
  static Collector longs(int rowCount, ToLongFunction<ColumnReader> value) {
    long[] values = new long[rowCount];
    return new Collector(
        (reader, row) -> values[row] = value.applyAsLong(reader),
        nulls -> new ColumnVector.Longs(values, nulls));
  }

  static Collector doubles(int rowCount, ToDoubleFunction<ColumnReader> value) {
    double[] values = new double[rowCount];
    return new Collector(
        (reader, row) -> values[row] = value.applyAsDouble(reader),
        nulls -> new ColumnVector.Doubles(values, nulls));
  }

  static Collector boxed(int rowCount, Function<ColumnReader, Object> value) {
    Object[] values = new Object[rowCount];
    return new Collector(
        (reader, row) -> values[row] = value.apply(reader),
        nulls -> new ColumnVector.Boxed(values));
  }

  static Collector strings(int rowCount, Function<Binary, String> decode) {
    int[] codes = new int[rowCount];
    Arrays.fill(codes, -1);
    Map<String, Integer> dictionary = new LinkedHashMap<>();
    return new Collector(
        (reader, row) ->
            codes[row] =
                dictionary.computeIfAbsent(
                    decode.apply(reader.getBinary()), unused -> dictionary.size()),
        nulls -> new ColumnVector.Strings(codes, dictionary.keySet().toArray(String[]::new)));
  }
}
