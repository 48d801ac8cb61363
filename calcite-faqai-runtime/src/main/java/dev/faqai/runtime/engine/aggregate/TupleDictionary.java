// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.Arrays;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Numbers the distinct combinations of some scalars' values, across all chunks of a run. */
final class TupleDictionary implements SpillableTable {
  private final List<ValueType> types;
  private final int[] inOrder;
  private final ValueDictionary[] values;
  // Entry i numbers the pairs of a combination of the first i values and the next value.
  private final LongDictionary[] pairs;
  private int size;

  TupleDictionary(List<ValueType> types) {
    this.types = types;
    inOrder = Rows.all(types.size());
    values = new ValueDictionary[types.size()];
    pairs = new LongDictionary[types.size()];
    clear();
  }

  /** Returns the number of each answer's combination, for scalars of the dictionary's types. */
  int[] addAll(Scope scope, List<Scalar> scalars, Answers answers) {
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
    return numbers;
  }

  /** Returns the number of the combination with which a row starts. */
  int add(@Nullable Object[] row) {
    int number = 0;
    for (int i = 0; i < values.length; i++) {
      int next = values[i].add(row[i]);
      number = i == 0 ? next : pairs[i].add((long) number << Integer.SIZE | next);
    }
    size = Math.max(size, number + 1);
    return number;
  }

  @Override
  public List<ValueType> types() {
    return types;
  }

  @Override
  public int keyCount() {
    return types.size();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public long bytes() {
    long bytes = 0;
    for (int i = 0; i < values.length; i++) {
      bytes += values[i].bytes() + pairs[i].bytes();
    }
    return bytes;
  }

  @Override
  public void save(int entry, @Nullable Object[] row) {
    read(entry, row, inOrder);
  }

  @Override
  public void merge(@Nullable Object[] row) {
    add(row);
  }

  @Override
  public void clear() {
    Arrays.setAll(values, i -> new ValueDictionary(types.get(i)));
    Arrays.setAll(pairs, i -> new LongDictionary());
    size = types.isEmpty() ? 1 : 0;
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
