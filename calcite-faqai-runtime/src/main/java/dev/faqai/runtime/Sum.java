// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.IntegerInequalities;
import dev.faqai.runtime.column.RealInequalities;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The left side of an additive inequality: a sum of terms that each read one variable. Immutable.
 *
 * <p>A sum of integer multiples is compared with a long exactly, and never overflows. Any other
 * comparison is in floating arithmetic, which adds the terms from the first to the last.
 */
public final class Sum {
  private final List<Term> terms;

  private Sum(List<Term> terms) {
    this.terms = terms;
  }

  public static Sum of(String variable) {
    return of(1, variable);
  }

  public static Sum of(long coefficient, String variable) {
    return new Sum(List.of()).plus(coefficient, variable);
  }

  /** Starts with any function of a variable; its values must be finite. */
  public static Sum of(LongToDoubleFunction function, String variable) {
    return new Sum(List.of()).plus(function, variable);
  }

  public Sum plus(long coefficient, String variable) {
    return plus(new Term(variable, coefficient, value -> (double) coefficient * value));
  }

  /** Adds any function of a variable; its values must be finite. */
  public Sum plus(LongToDoubleFunction function, String variable) {
    return plus(new Term(variable, null, requireNonNull(function, "function")));
  }

  private Sum plus(Term term) {
    return new Sum(Stream.concat(terms.stream(), Stream.of(term)).toList());
  }

  Inequality compare(Domains domains, long bound, boolean strict) {
    if (terms.stream().anyMatch(term -> term.coefficient == null)) {
      return compare(domains, (double) bound, strict);
    }
    BigInteger limit =
        BigInteger.valueOf(bound).subtract(strict ? BigInteger.ONE : BigInteger.ZERO);
    List<IntegerInequalities.Term> integers = new ArrayList<>();
    for (Term term : terms) {
      long[] values = domains.values(term.variable);
      integers.add(
          new IntegerInequalities.Term(
              domains.variable(term.variable),
              () -> values,
              Extent.of(values, 0, values.length).magnitude(),
              BigInteger.valueOf(requireNonNull(term.coefficient))));
    }
    Inequality exact = IntegerInequalities.atMost(integers, limit);
    Predicate<int[]> settle =
        binding ->
            integers.stream()
                    .map(
                        term ->
                            BigInteger.valueOf(term.values().get()[binding[term.variable()]])
                                .multiply(term.coefficient()))
                    .reduce(BigInteger.ZERO, BigInteger::add)
                    .compareTo(limit)
                <= 0;
    return exact != null
        ? exact
        : RealInequalities.approximate(realTerms(domains), limit.doubleValue(), 0, settle);
  }

  Inequality compare(Domains domains, double bound, boolean strict) {
    checkArgument(Double.isFinite(bound), "A bound must be finite, but is %s", bound);
    return RealInequalities.ofFloatingSum(realTerms(domains), bound, strict);
  }

  private List<RealInequalities.Term> realTerms(Domains domains) {
    List<RealInequalities.Term> real = new ArrayList<>();
    for (Term term : terms) {
      double[] values =
          Arrays.stream(domains.values(term.variable)).mapToDouble(term.function).toArray();
      checkArgument(
          Arrays.stream(values).allMatch(Double::isFinite),
          "The function of '%s' has a value that is not finite",
          term.variable);
      real.add(new RealInequalities.Term(domains.variable(term.variable), values));
    }
    return real;
  }

  private record Term(String variable, @Nullable Long coefficient, LongToDoubleFunction function) {}
}
