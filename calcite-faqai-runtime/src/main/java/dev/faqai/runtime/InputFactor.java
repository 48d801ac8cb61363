// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A factor as the user gave it; without weights, each row weighs one. */
record InputFactor<T>(
    List<String> variables, List<long[]> columns, @Nullable IntFunction<T> weights) {
  InputFactor {
    variables = List.copyOf(variables);
    columns = List.copyOf(columns);
    checkArgument(
        !variables.isEmpty() && variables.size() == columns.size(),
        "A factor needs a column for each of its variables, at least one, but %s has %s columns",
        variables,
        columns.size());
    checkArgument(
        Set.copyOf(variables).size() == variables.size(),
        "A factor's variables must differ, but are %s",
        variables);
    checkArgument(
        columns.stream().map(column -> column.length).distinct().count() == 1,
        "The columns of %s must have the same length",
        variables);
  }

  int size() {
    return columns.get(0).length;
  }
}
