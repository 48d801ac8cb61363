// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The additive inequality "the sum of the terms is at most the bound": a ligament of the paper.
 *
 * <p>The creator sees to it that the bound, the slack and any proper subset of the terms add up to
 * less than 2^63 - 1 in magnitude, whatever their signs.
 *
 * <p>The terms may be approximations. Then the inequality surely holds if the sum is at most {@code
 * bound - slack}, surely fails if it exceeds {@code bound + slack}, and in between {@code settle}
 * decides; it is called from several threads.
 */
@API(status = API.Status.INTERNAL)
public record Inequality(
    List<Term> terms, long bound, long slack, @Nullable Predicate<int[]> settle)
    implements Condition {
  /** It is enough that the magnitudes of the bound and of all terms add up to this many bits. */
  public static final int SAFE_BITS = 62;

  public Inequality {
    terms = List.copyOf(terms);
    checkArgument((slack == 0) == (settle == null), "slack and settle go together");
  }

  public static Inequality exact(List<Term> terms, long bound) {
    return new Inequality(terms, bound, 0, null);
  }

  @Override
  public long variables() {
    return Variables.union(terms, term -> Variables.of(term.variable));
  }

  @Override
  public boolean test(int[] binding) {
    long first = terms.isEmpty() ? 0 : terms.get(0).at(binding);
    long limit = bound;
    for (int i = 1; i < terms.size(); i++) {
      limit -= terms.get(i).at(binding);
    }
    return first <= limit - slack
        || (settle != null && first <= limit + slack && settle.test(binding));
  }

  /** Returns the inequality that holds exactly where this one fails. */
  public Inequality negate() {
    return new Inequality(
        terms.stream().map(Term::negate).toList(),
        ~bound,
        slack,
        settle == null ? null : settle.negate());
  }

  /** Whether two sets of variables cover this inequality together, and neither does alone. */
  public boolean links(long first, long second) {
    long variables = variables();
    return Variables.covers(first | second, variables)
        && !Variables.covers(first, variables)
        && !Variables.covers(second, variables);
  }

  /** Returns the terms that read the given variables. */
  public List<Term> termsOver(long subset) {
    return terms.stream().filter(term -> Variables.contains(subset, term.variable)).toList();
  }

  /** The value {@code coefficient * values[code of variable]}. */
  public record Term(int variable, long[] values, long coefficient) {
    public long at(int[] binding) {
      return coefficient * values[binding[variable]];
    }

    Term negate() {
      return new Term(variable, values, -coefficient);
    }
  }
}
