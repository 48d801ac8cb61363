// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.semiring.Layout;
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
}
