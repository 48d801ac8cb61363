// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime;

import dev.faqai.runtime.exec.WorkCounters;
import dev.faqai.runtime.semiring.Semiring;
import java.util.List;
import java.util.Map;

/**
 * The answer to a {@link FaqQuery}: a row for each combination of the free variables whose value is
 * not zero, in no particular order.
 *
 * @param <T> the type of the semiring's values
 */
public final class FaqResult<T> {
  private final Semiring<T> semiring;
  private final Map<String, long[]> columns;
  private final List<T> values;
  private final WorkCounters counters;

  FaqResult(
      Semiring<T> semiring, Map<String, long[]> columns, List<T> values, WorkCounters counters) {
    this.semiring = semiring;
    this.columns = columns;
    this.values = values;
    this.counters = counters;
  }

  /** The number of rows. */
  public int size() {
    return values.size();
  }

  /** Returns a free variable's value in a row. */
  public long get(int row, String variable) {
    long[] column = columns.get(variable);
    if (column == null) {
      throw new IllegalArgumentException(
          "'" + variable + "' is not free; the free variables are " + columns.keySet());
    }
    return column[row];
  }

  /** Returns a row's value in the semiring. */
  public T value(int row) {
    return values.get(row);
  }

  /** Returns the sum of all rows, which is the whole answer if no variable is free. */
  public T total() {
    return values.stream().reduce(semiring::plus).orElseGet(semiring::zero);
  }

  /** The work that the evaluation did. */
  public WorkCounters counters() {
    return counters;
  }
}
