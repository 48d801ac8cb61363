// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.column.IntegerInequalities;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A linear polynomial as {@code unit * (constant + the sum of the terms)}, in longs that cannot
 * overflow however they are grouped.
 */
@API(status = API.Status.INTERNAL)
public record IntegerForm(
    List<IntegerInequalities.Term> terms, BigInteger constant, ExactNumber unit) {
  /** Returns null if the numbers are too long. */
  public static @Nullable IntegerForm of(Scope scope, Polynomial polynomial) {
    List<Scalar> scalars = polynomial.products().stream().map(product -> product.get(0)).toList();
    List<ExactNumber> steps = new ArrayList<>();
    for (Scalar term : scalars) {
      steps.add(polynomial.coefficient(List.of(term)).times(scope.numbers(term).unit()).reduced());
    }
    ExactNumber constant = polynomial.constant().reduced();
    ExactNumber unit =
        steps.stream()
            .reduce(
                constant.signum() == 0 && !steps.isEmpty() ? steps.get(0) : constant,
                ExactNumber::commonUnit);
    BigInteger offset = constant.signum() == 0 ? BigInteger.ZERO : constant.in(unit);
    List<IntegerInequalities.Term> terms = new ArrayList<>();
    for (Scalar term : scalars) {
      Numbers numbers = scope.numbers(term);
      terms.add(
          new IntegerInequalities.Term(
              term.input(),
              () -> numbers.cells(scope.execution()),
              numbers.magnitude(),
              steps.get(terms.size()).in(unit)));
    }
    return IntegerInequalities.fit(terms, offset)
        ? new IntegerForm(terms, offset, ExactNumber.unit(unit.twos(), unit.fives()))
        : null;
  }
}
