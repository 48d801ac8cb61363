// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Turns sums of integer multiples into {@link Inequality inequalities}, if longs can hold them. */
@API(status = API.Status.INTERNAL)
public final class IntegerInequalities {
  private IntegerInequalities() {}

  /** Whether no way of grouping some terms and a constant can overflow. */
  public static boolean fit(List<Term> terms, BigInteger constant) {
    return terms.stream()
            .map(term -> term.coefficient.abs().multiply(term.magnitude.max(BigInteger.ONE)))
            .reduce(constant.abs(), BigInteger::add)
            .bitLength()
        <= Inequality.SAFE_BITS;
  }

  /** Returns "the sum is at most the bound", or null unless they {@link #fit}. */
  public static @Nullable Inequality atMost(List<Term> terms, BigInteger bound) {
    if (!fit(terms, bound)) {
      return null;
    }
    // Coefficients of 1 let the kernels use a column as it is.
    long factor =
        terms.stream()
            .map(Term::coefficient)
            .reduce(BigInteger.ZERO, BigInteger::gcd)
            .max(BigInteger.ONE)
            .longValue();
    return Inequality.exact(
        terms.stream()
            .map(
                term ->
                    new Inequality.Term(
                        term.variable, term.values.get(), term.coefficient.longValue() / factor))
            .toList(),
        Math.floorDiv(bound.longValue(), factor));
  }

  /** A multiple of values of at most some magnitude, which are asked for only if they fit. */
  public record Term(
      int variable, Supplier<long[]> values, BigInteger magnitude, BigInteger coefficient) {}
}
