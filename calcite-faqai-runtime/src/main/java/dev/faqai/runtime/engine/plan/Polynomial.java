// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import com.google.common.collect.Maps;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A sum of products of terms.
 *
 * @param coefficients by product, whose terms are in the order of their ids; none is zero
 */
@API(status = API.Status.INTERNAL)
public record Polynomial(Map<List<Scalar>, ExactNumber> coefficients) {
  public static Polynomial of(ExactNumber constant) {
    return new Polynomial(constant.signum() == 0 ? Map.of() : Map.of(List.of(), constant));
  }

  public static Polynomial of(Scalar term) {
    return new Polynomial(Map.of(List.of(term), ExactNumber.ONE));
  }

  /** As {@link #of(Arithmetic, Function)}, with the numbers of literals as coefficients. */
  public static @Nullable Polynomial of(Arithmetic arithmetic) {
    return of(
        arithmetic,
        leaf ->
            leaf.shortcut() instanceof Scalar.Literal literal
                    && literal.value() instanceof Number number
                ? of(ExactNumber.ofValue(number))
                : of(leaf));
  }

  /**
   * Multiplies out some arithmetic as if no step rounded or overflowed. Returns null if a step
   * truncates, or divides by what is not a known number.
   */
  public static @Nullable Polynomial of(
      Arithmetic arithmetic, Function<Scalar, Polynomial> leaves) {
    if (arithmetic.leaf() != null) {
      return leaves.apply(arithmetic.leaf());
    }
    List<Arithmetic> operands = arithmetic.operands();
    Polynomial first = of(operands.get(0), leaves);
    Polynomial last = operands.size() == 1 ? first : of(operands.get(1), leaves);
    if (first == null || last == null) {
      return null;
    }
    ValueType to = arithmetic.type();
    return switch (arithmetic.operator()) {
      case ADD -> first.plus(last);
      case SUBTRACT -> first.plus(last.negate());
      case NEGATE -> first.negate();
      case MULTIPLY -> first.times(last);
      case DIVIDE ->
          !last.products().isEmpty() || last.constant().signum() == 0
              ? null
              : to.isInteger()
                  ? first.wholeQuotient(last.constant())
                  : first.times(of(last.constant().reciprocal()));
      case CAST -> to.widens(operands.get(0).type()) ? first : null;
      case LEAF, MONTHS_BETWEEN_DATES, MONTHS_BETWEEN_TIMESTAMPS -> null;
    };
  }

  /** Returns null unless the terms are integers and a number divides every coefficient. */
  public @Nullable Polynomial wholeQuotient(ExactNumber by) {
    return products().stream().flatMap(List::stream).allMatch(term -> term.type().isInteger())
            && coefficients.values().stream()
                .allMatch(c -> c.toDecimal().remainder(by.toDecimal()).signum() == 0)
        ? new Polynomial(
            new LinkedHashMap<>(Maps.transformValues(coefficients, c -> c.truncatedQuotient(by))))
        : null;
  }

  public Polynomial negate() {
    return times(of(ExactNumber.of(-1)));
  }

  /** Returns the sum of some of its products. */
  public Polynomial select(Predicate<List<Scalar>> wanted) {
    return new Polynomial(new LinkedHashMap<>(Maps.filterKeys(coefficients, wanted::test)));
  }

  public Polynomial plus(Polynomial other) {
    Map<List<Scalar>, ExactNumber> sum = new LinkedHashMap<>(coefficients);
    other.coefficients.forEach(
        (product, coefficient) -> sum.merge(product, coefficient, ExactNumber::plus));
    return withoutZeros(sum);
  }

  public Polynomial times(Polynomial other) {
    Map<List<Scalar>, ExactNumber> result = new LinkedHashMap<>();
    coefficients.forEach(
        (left, x) ->
            other.coefficients.forEach(
                (right, y) -> result.merge(product(left, right), x.times(y), ExactNumber::plus)));
    return withoutZeros(result);
  }

  public static List<Scalar> product(List<Scalar> left, List<Scalar> right) {
    return Stream.concat(left.stream(), right.stream())
        .sorted(Comparator.comparingInt(Scalar::id))
        .toList();
  }

  private static Polynomial withoutZeros(Map<List<Scalar>, ExactNumber> coefficients) {
    coefficients.values().removeIf(coefficient -> coefficient.signum() == 0);
    return new Polynomial(coefficients);
  }

  public ExactNumber constant() {
    return coefficients.getOrDefault(List.of(), ExactNumber.ZERO);
  }

  /** The products that have a term. */
  public List<List<Scalar>> products() {
    return coefficients.keySet().stream().filter(product -> !product.isEmpty()).toList();
  }

  public ExactNumber coefficient(List<Scalar> product) {
    return coefficients.getOrDefault(product, ExactNumber.ZERO);
  }

  public boolean isLinear() {
    return coefficients.keySet().stream().allMatch(product -> product.size() <= 1);
  }
}
