// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.semiring.Layout;
import java.util.Comparator;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A functional aggregate query with additive inequalities, with its data: for each value of the
 * free variables, the sum over all other variables of the product of the factors, where the
 * inequalities and filters hold.
 *
 * @param factors at least one, all of the same layout, which together have every variable
 * @param filters conditions that can only be tested; of those over the same variables, the earlier
 *     is tested first
 */
@API(status = API.Status.INTERNAL)
public record Problem(
    List<Factor> factors, List<Inequality> inequalities, List<Condition> filters, long free) {
  public Problem {
    factors = List.copyOf(factors);
    inequalities = List.copyOf(inequalities);
    filters = List.copyOf(filters);
  }

  public Layout layout() {
    return factors.get(0).weights().layout();
  }

  public Problem withFactors(List<Factor> newFactors) {
    return new Problem(newFactors, inequalities, filters, free);
  }

  public long inputRows() {
    return factors.stream().mapToLong(Factor::size).sum();
  }

  public boolean hasEmptyFactor() {
    return factors.stream().anyMatch(factor -> factor.size() == 0);
  }

  /** Orders the factors by how many of the given variables they have, and then by size. */
  public List<Factor> widestFirst(long variables) {
    return factors.stream()
        .sorted(
            Comparator.<Factor>comparingInt(
                    factor -> -Long.bitCount(factor.variables() & variables))
                .thenComparingInt(Factor::size))
        .toList();
  }

  /** Returns the variables that are free, or that a filter or any but the given factor reads. */
  public long variablesSeenBeyond(int factor) {
    long seen = free | Variables.union(filters, Condition::variables);
    for (int i = 0; i < factors.size(); i++) {
      seen |= i == factor ? 0 : factors.get(i).variables();
    }

    return seen;
  }
}
