// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.learn;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** How the columns of a row become a vector of features. */
record Encoding(List<Input> inputs) {
  Encoding {
    inputs = List.copyOf(inputs);
    Set<String> seen = new HashSet<>();
    for (String feature : featuresOf(inputs)) {
      checkArgument(
          seen.add(feature), "Two features are named \"%s\"; rename a column with AS", feature);
    }
  }

  private static List<String> featuresOf(List<Input> inputs) {
    return inputs.stream().flatMap(input -> input.features().stream()).toList();
  }

  List<String> features() {
    return featuresOf(inputs);
  }

  int size() {
    return inputs.stream().mapToInt(input -> input.features().size()).sum();
  }

  double[] encode(Map<String, ?> row) {
    double[] features = new double[size()];
    int first = 0;
    for (Input input : inputs) {
      input.encode(row, features, first);
      first += input.features().size();
    }
    return features;
  }

  /** Returns a vector by the names of its features, in their order. */
  Map<String, Double> named(double[] vector) {
    ImmutableMap.Builder<String, Double> named = ImmutableMap.builder();
    List<String> features = features();
    for (int i = 0; i < features.size(); i++) {
      named.put(features.get(i), vector[i]);
    }
    return named.buildOrThrow();
  }

  /** Returns the vector that has a finite value for each feature in {@code named}, and no other. */
  double[] vector(Map<String, ? extends Number> named) {
    List<String> features = features();
    checkArgument(
        named.keySet().equals(Set.copyOf(features))
            && named.values().stream().allMatch(value -> Double.isFinite(value.doubleValue())),
        "Expected a number for each of the features %s, but found %s",
        features,
        named);
    return features.stream()
        .mapToDouble(feature -> requireNonNull(named.get(feature)).doubleValue())
        .toArray();
  }

  /** Returns SQL for a constant plus the features times their weights. */
  String sumSql(double constant, double[] weights) {
    StringBuilder sql = new StringBuilder(SqlText.literal(constant));
    int first = 0;
    for (Input input : inputs) {
      String product = input.productSql(weights, first);
      sql.append(product.startsWith("-") ? " - " + product.substring(1) : " + " + product);
      first += input.features().size();
    }
    return sql.toString();
  }
}
