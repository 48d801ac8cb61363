// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks.apps;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Tables of three features each that join on one key, with labels in the first. Row i has the key
 * {@code i / rowsPerKey}. Features are overlapping blobs, and 5% of the labels y are gross
 * outliers.
 */
final class Star {
  static final int FEATURES = 3;
  static final int LEVELS = 5;

  final int keys;
  final int rowsPerKey;

  /** By table, feature and row. */
  final double[][][] features;

  /** By the name of a label column, its value in each row of the first table. */
  final Map<String, double[]> labels = new LinkedHashMap<>();

  Star(int tables, int keys, int rowsPerKey) {
    this.keys = keys;
    this.rowsPerKey = rowsPerKey;
    int rows = keys * rowsPerKey;
    Random random = new Random(1);
    features = new double[tables][FEATURES][rows];
    for (double[][] table : features) {
      for (double[] column : table) {
        Arrays.setAll(column, row -> random.nextGaussian() + 3 * random.nextInt(2));
      }
    }
    double[] signal = new double[rows];
    Arrays.setAll(signal, row -> features[0][0][row] - features[0][1][row] + random.nextGaussian());
    labels.put(
        "y", Arrays.stream(signal).map(y -> random.nextInt(20) == 0 ? y + 100 : y).toArray());
    labels.put("side", Arrays.stream(signal).map(y -> y > 0 ? 1 : -1).toArray());
    labels.put(
        "grade",
        Arrays.stream(signal)
            .map(y -> Math.max(1, Math.min(LEVELS, Math.rint(3 + y / 2))))
            .toArray());
  }

  long joinRows() {
    return keys * Math.round(Math.pow(rowsPerKey, features.length));
  }

  /** Adds the tables t0, t1... to a connection. */
  void addTo(Connection connection) throws SQLException {
    for (int t = 0; t < features.length; t++) {
      Map<String, double[]> columns = new LinkedHashMap<>(t == 0 ? labels : Map.of());
      columns.put(
          "k",
          IntStream.range(0, keys * rowsPerKey)
              .map(row -> row / rowsPerKey)
              .asDoubleStream()
              .toArray());
      for (int f = 0; f < FEATURES; f++) {
        columns.put("x" + t + f, features[t][f]);
      }
      new DoubleTable(columns).addTo(connection, "t" + t);
    }
  }

  /** Returns the join's features, and then the given columns. */
  String query(String... more) {
    List<String> columns = new ArrayList<>();
    StringBuilder from = new StringBuilder("t0");
    for (int t = 0; t < features.length; t++) {
      for (int f = 0; f < FEATURES; f++) {
        columns.add("x" + t + f);
      }
      from.append(t == 0 ? "" : " JOIN t%s ON t0.k = t%1$s.k".formatted(t));
    }
    columns.addAll(List.of(more));
    return "SELECT " + String.join(", ", columns) + " FROM " + from;
  }
}
