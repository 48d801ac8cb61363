// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A linear polynomial as {@code unit * (constant + the sum of the terms)}, in longs that cannot
 * overflow however they are grouped.
 */
@API(status = API.Status.INTERNAL)
public record IntegerForm(List<Inequality.Term> terms, long constant, ExactNumber unit) {
  /** Returns null if the numbers are too long. */
  public static @Nullable IntegerForm of(Scope scope, Polynomial polynomial) {
    List<Scalar> scalars = polynomial.products().stream().map(product -> product.get(0)).toList();
    List<ExactNumber> steps =
        scalars.stream()
            .map(
                term ->
                    polynomial
                        .coefficient(List.of(term))
                        .times(scope.numbers(term).unit())
                        .reduced())
            .toList();
    ExactNumber constant = polynomial.constant().reduced();
    ExactNumber unit =
        steps.stream()
            .reduce(
                constant.signum() == 0 && !steps.isEmpty() ? steps.get(0) : constant,
                ExactNumber::commonUnit);
    BigInteger offset = constant.signum() == 0 ? BigInteger.ZERO : constant.in(unit);
    BigInteger magnitude = offset.abs();
    for (int i = 0; i < steps.size(); i++) {
      magnitude =
          magnitude.add(
              steps
                  .get(i)
                  .in(unit)
                  .abs()
                  .multiply(scope.numbers(scalars.get(i)).magnitude().max(BigInteger.ONE)));
    }
    if (magnitude.bitLength() > Inequality.SAFE_BITS) {
      return null;
    }
    return new IntegerForm(
        IntStream.range(0, steps.size())
            .mapToObj(
                i ->
                    new Inequality.Term(
                        scalars.get(i).input(),
                        scope.numbers(scalars.get(i)).cells(scope.execution()),
                        steps.get(i).in(unit).longValue()))
            .toList(),
        offset.longValue(),
        ExactNumber.unit(unit.twos(), unit.fives()));
  }
}
