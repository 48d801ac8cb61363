// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime;

import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.semiring.Semiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A seeded random query on a few rows full of ties, and its answer by brute force. */
final class RandomQuery {
  private final List<List<String>> schemas = new ArrayList<>();
  private final List<List<long[]>> tables = new ArrayList<>();
  private final List<int[]> weights = new ArrayList<>();
  private final List<Comparison> comparisons = new ArrayList<>();
  private final List<String> free = new ArrayList<>();

  RandomQuery(Random random, int maxFactors, int maxRows, int maxVariables, int maxComparisons) {
    List<String> names =
        new ArrayList<>(
            List.of("a", "b", "c", "d", "e", "f", "g", "h")
                .subList(0, 2 + random.nextInt(maxVariables - 1)));
    int domain = 2 + random.nextInt(random.nextBoolean() ? 3 : maxRows);
    for (int factor = 1 + random.nextInt(maxFactors); factor >= 0; factor--) {
      Collections.shuffle(names, random);
      List<String> schema =
          List.copyOf(
              names.subList(0, 1 + random.nextInt(Math.min(maxVariables / 2, names.size()))));
      int rows = random.nextInt(30) == 0 ? 0 : 1 + random.nextInt(maxRows);
      schemas.add(schema);
      tables.add(schema.stream().map(name -> random.longs(rows, 0, domain).toArray()).toList());
      weights.add(random.ints(rows, -2, 6).toArray());
    }
    List<String> used =
        schemas.stream().flatMap(List::stream).distinct().collect(Collectors.toList());
    for (int count = random.nextInt(maxComparisons + 1); count > 0; count--) {
      Collections.shuffle(used, random);
      List<String> variables =
          List.copyOf(
              used.subList(
                  0, Math.min(used.size(), random.nextInt(4) == 0 ? 1 + random.nextInt(4) : 2)));
      long[] coefficients =
          variables.stream()
              .mapToLong(name -> (random.nextBoolean() ? 1 : -1) * (1L + random.nextInt(5) / 4))
              .toArray();
      long middle = Arrays.stream(coefficients).sum() * (domain - 1) / 2;
      comparisons.add(
          new Comparison(
              variables,
              coefficients,
              middle + random.nextInt(domain),
              random.nextBoolean(),
              random.nextInt(5) == 0));
      if (random.nextInt(3) == 0) {
        comparisons.add(
            new Comparison(
                variables,
                Arrays.stream(coefficients).map(c -> -c).toArray(),
                random.nextInt(domain) - middle,
                false,
                false));
      }
    }
    int freeOdds = 1 + random.nextInt(8);
    used.stream().filter(name -> random.nextInt(freeOdds) == 0).forEach(free::add);
  }

  <T> Map<List<Long>, T> evaluate(
      Semiring<T> semiring, IntFunction<T> weigh, Tuning tuning, int threads) {
    FaqQuery<T> query =
        FaqQuery.over(semiring).tuning(tuning).threads(threads).free(free.toArray(String[]::new));
    for (int i = 0; i < tables.size(); i++) {
      int[] ofRows = weights.get(i);
      query.factor(schemas.get(i), tables.get(i), row -> weigh.apply(ofRows[row]));
    }
    comparisons.forEach(comparison -> comparison.addTo(query));
    FaqResult<T> result = query.evaluate();
    return IntStream.range(0, result.size())
        .boxed()
        .collect(
            Collectors.toMap(
                row -> free.stream().map(name -> result.get(row, name)).toList(), result::value));
  }

  <T> Map<List<Long>, T> bruteForce(Semiring<T> semiring, IntFunction<T> weigh) {
    Map<List<Long>, T> answer = new HashMap<>();
    extend(0, Map.of(), semiring.one(), semiring, weigh, answer);
    answer.values().removeIf(semiring.zero()::equals);
    return answer;
  }

  private <T> void extend(
      int factor,
      Map<String, Long> binding,
      T product,
      Semiring<T> semiring,
      IntFunction<T> weigh,
      Map<List<Long>, T> answer) {
    if (factor == tables.size()) {
      if (comparisons.stream().allMatch(comparison -> comparison.holds(binding))) {
        answer.merge(free.stream().map(binding::get).toList(), product, semiring::plus);
      }
      return;
    }
    for (int row = 0; row < weights.get(factor).length; row++) {
      Map<String, Long> extended = new HashMap<>(binding);
      boolean agrees = true;
      for (int i = 0; i < schemas.get(factor).size(); i++) {
        Long before = extended.put(schemas.get(factor).get(i), tables.get(factor).get(i)[row]);
        agrees &= before == null || before == tables.get(factor).get(i)[row];
      }
      if (agrees) {
        extend(
            factor + 1,
            extended,
            semiring.times(product, weigh.apply(weights.get(factor)[row])),
            semiring,
            weigh,
            answer);
      }
    }
  }

  @Override
  public String toString() {
    return schemas
        + " "
        + comparisons.stream().map(Comparison::variables).toList()
        + " free "
        + free;
  }

  /** In tenths, floating rounding decides the ties. */
  private record Comparison(
      List<String> variables, long[] coefficients, long bound, boolean strict, boolean inTenths) {
    void addTo(FaqQuery<?> query) {
      Sum sum = null;
      for (int i = 0; i < coefficients.length; i++) {
        long coefficient = coefficients[i];
        LongToDoubleFunction tenths = value -> coefficient * value * 0.1;
        String name = variables.get(i);
        if (sum == null) {
          sum = inTenths ? Sum.of(tenths, name) : Sum.of(coefficient, name);
        } else {
          sum = inTenths ? sum.plus(tenths, name) : sum.plus(coefficient, name);
        }
      }
      if (inTenths && strict) {
        query.lessThan(sum, bound * 0.1);
      } else if (inTenths) {
        query.atMost(sum, bound * 0.1);
      } else if (strict) {
        query.lessThan(sum, bound);
      } else {
        query.atMost(sum, bound);
      }
    }

    boolean holds(Map<String, Long> binding) {
      double unit = inTenths ? 0.1 : 1;
      double sum = 0;
      for (int i = 0; i < coefficients.length; i++) {
        sum += coefficients[i] * binding.get(variables.get(i)) * unit;
      }
      return strict ? sum < bound * unit : sum <= bound * unit;
    }
  }
}
