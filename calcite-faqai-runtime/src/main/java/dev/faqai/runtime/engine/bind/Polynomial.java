// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.engine.plan.Scalar;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apiguardian.api.API;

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

  static Polynomial of(Scalar term) {
    return new Polynomial(Map.of(List.of(term), ExactNumber.ONE));
  }

  Polynomial plus(Polynomial other) {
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

  static List<Scalar> product(List<Scalar> left, List<Scalar> right) {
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
