// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The scale that {@link BigDecimal} gives some arithmetic on a row of the join. A sum has the
 * greater scale of its operands and a product their total, so this is a polynomial in the max-plus
 * semiring. Its variables are the terms whose values differ in scale.
 *
 * @param constants by product of such terms, what is added to their scales
 */
@API(status = API.Status.INTERNAL)
public record Scales(Map<List<Scalar>, Integer> constants) {
  /** The arithmetic must have an {@link RangeAnalysis}. */
  public static Scales of(Scope scope, Arithmetic arithmetic) {
    Scalar leaf = arithmetic.leaf();
    if (leaf != null && leaf.isTerm() && scope.numbers(leaf).variesInScale()) {
      return new Scales(Map.of(List.of(leaf), 0));
    }
    Stream<Scales> operands = arithmetic.operands().stream().map(operand -> of(scope, operand));
    return switch (arithmetic.operator()) {
      case ADD, SUBTRACT, NEGATE -> operands.reduce(Scales::max).orElseThrow();
      case MULTIPLY -> operands.reduce(Scales::plus).orElseThrow();
      default ->
          new Scales(
              Map.of(List.of(), requireNonNull(RangeAnalysis.of(scope, arithmetic)).scale()));
    };
  }

  private Scales max(Scales other) {
    Map<List<Scalar>, Integer> both = new LinkedHashMap<>(constants);
    other.constants.forEach((terms, constant) -> both.merge(terms, constant, Math::max));
    return new Scales(both);
  }

  private Scales plus(Scales other) {
    Map<List<Scalar>, Integer> sums = new LinkedHashMap<>();
    constants.forEach(
        (left, x) ->
            other.constants.forEach(
                (right, y) -> sums.merge(Polynomial.product(left, right), x + y, Math::max)));
    return new Scales(sums);
  }

  /** Whether rows may differ in scale. */
  public boolean vary() {
    return constants.keySet().stream().anyMatch(terms -> !terms.isEmpty());
  }

  /** The scale that every row has at least. */
  public int least() {
    return constants.getOrDefault(List.of(), 0);
  }
}
