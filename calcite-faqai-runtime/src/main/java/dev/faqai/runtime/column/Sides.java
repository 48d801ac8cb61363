// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.exec.Execution;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Evaluates, for each of some tuples, its side of inequalities. Sides that differ only in sign get
 * the very same array, which is how a range search knows that they are one dimension.
 */
@API(status = API.Status.INTERNAL)
public final class Sides {
  private final Execution execution;
  private final Tuples tuples;
  private final Map<List<Inequality.Term>, long[]> evaluated = new HashMap<>();

  public Sides(Execution execution, Tuples tuples) {
    this.execution = execution;
    this.tuples = tuples;
  }

  /** Returns the sum of some terms, at least one, for each tuple. */
  public Side of(List<Inequality.Term> terms) {
    int sign = terms.get(0).coefficient() < 0 ? -1 : 1;
    List<Inequality.Term> positive =
        terms.stream().map(term -> sign < 0 ? term.negate() : term).toList();
    return new Side(evaluated.computeIfAbsent(positive, this::sum), sign);
  }

  private long[] sum(List<Inequality.Term> terms) {
    if (terms.size() == 1 && terms.get(0).coefficient() == 1) {
      return tuples.lookUp(execution, terms.get(0).variable(), terms.get(0).values());
    }
    long[] sums = new long[tuples.size()];
    for (Inequality.Term term : terms) {
      int[] codes = tuples.column(term.variable());
      long[] values = term.values();
      long coefficient = term.coefficient();
      execution.forBlocks(
          sums.length,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              sums[row] += coefficient * values[codes[row]];
            }
          });
    }
    return sums;
  }

  /** The value {@code sign * values[row]}, where the sign is 1 or -1. */
  public record Side(long[] values, int sign) {
    public long at(int row) {
      return sign * values[row];
    }
  }
}
