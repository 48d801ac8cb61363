// SPDX-License-Identifier: Apache-2.0
package dev.faqai.aggregate;

import dev.faqai.bind.Answers;
import dev.faqai.bind.Scope;
import dev.faqai.plan.Scalar;
import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Numbers the distinct combinations of some scalars' values, across all chunks of a run. */
final class TupleDictionary {
  private final ValueDictionary[] values;
  // Entry i numbers the pairs of a combination of the first i values and the next value.
  private final LongDictionary[] pairs;
  private final Memory.Hold hold;
  private int size;

  /** The {@code purpose} completes "not enough memory for". */
  TupleDictionary(Execution execution, List<Scalar> scalars, String purpose) {
    values =
        scalars.stream()
            .map(scalar -> new ValueDictionary(scalar.type()))
            .toArray(ValueDictionary[]::new);
    pairs =
        Stream.generate(LongDictionary::new).limit(scalars.size()).toArray(LongDictionary[]::new);
    hold = execution.memory().hold(purpose, 0);
    size = scalars.isEmpty() ? 1 : 0;
  }

  /** Returns the number of each answer's combination, for scalars of the dictionary's types. */
  int[] addAll(Scope scope, List<Scalar> scalars, Answers answers) {
    hold.grow(2L * Long.BYTES * answers.size() * scalars.size());
    int[] numbers =
        scalars.isEmpty()
            ? new int[answers.size()]
            : values[0].addAll(scope, scalars.get(0), answers);
    for (int i = 1; i < values.length; i++) {
      int[] next = values[i].addAll(scope, scalars.get(i), answers);
      for (int answer = 0; answer < numbers.length; answer++) {
        scope.execution().poll(answer);
        numbers[answer] = pairs[i].add((long) numbers[answer] << Integer.SIZE | next[answer]);
      }
    }
    for (int number : numbers) {
      size = Math.max(size, number + 1);
    }
    hold.resize(
        Arrays.stream(values).mapToLong(ValueDictionary::bytes).sum()
            + Arrays.stream(pairs).mapToLong(LongDictionary::bytes).sum());
    return numbers;
  }

  int size() {
    return size;
  }

  /** Writes each value {@code i} of a combination to {@code row[positions[i]]}. */
  void read(int number, @Nullable Object[] row, int[] positions) {
    int prefix = number;
    for (int i = values.length - 1; i >= 0; i--) {
      long pair = i == 0 ? prefix : pairs[i].value(prefix);
      row[positions[i]] = values[i].value((int) pair);
      prefix = (int) (pair >>> Integer.SIZE);
    }
  }
}
