// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.semiring.Semiring;
import dev.faqai.runtime.semiring.Semirings;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The query builder against brute force, in every semiring and on both sides of each threshold. */
class FaqQueryTest {
  private static final List<Tuning> TUNINGS =
      Stream.of(
              "",
              "bruteForcePairs:0",
              "bruteForcePairs:0,parallelRows:2,batchRows:40",
              "bruteForcePairs:0,kdTreeDimensions:1",
              "bruteForcePairs:6,batchRows:3,splitFactor:0")
          .map(Tuning::parse)
          .toList();

  /** Greatest common divisors under multiplication: idempotent, and not built in. */
  private static final Semiring<BigInteger> DIVISORS =
      new Semiring<>() {
        @Override
        public BigInteger zero() {
          return BigInteger.ZERO;
        }

        @Override
        public BigInteger one() {
          return BigInteger.ONE;
        }

        @Override
        public BigInteger plus(BigInteger left, BigInteger right) {
          return left.gcd(right);
        }

        @Override
        public BigInteger times(BigInteger left, BigInteger right) {
          return left.multiply(right);
        }
      };

  @Test
  void manySmallFactorsEqualBruteForce() {
    for (int seed = 0; seed < 3000; seed++) {
      check(seed, new RandomQuery(new Random(seed), 4, 7, 6, 3));
    }
  }

  @Test
  void twoFactorsInManyDimensionsEqualBruteForce() {
    for (int seed = 0; seed < 900; seed++) {
      check(seed, new RandomQuery(new Random(seed), 1, 120, 8, 6));
    }
  }

  private static void check(int seed, RandomQuery query) {
    switch (seed % 6) {
      case 0 -> check(seed, query, Semirings.counting(), weight -> (long) weight);
      case 1 -> check(seed, query, Semirings.sumProduct(), weight -> weight / 2.0);
      case 2 ->
          check(
              seed,
              query,
              Semirings.minPlus(),
              weight -> weight == 5 ? Double.POSITIVE_INFINITY : weight);
      case 3 -> check(seed, query, Semirings.maxPlus(), weight -> (double) weight);
      case 4 -> check(seed, query, Semirings.bool(), weight -> weight > -2);
      default -> check(seed, query, DIVISORS, weight -> BigInteger.valueOf(2L * Math.abs(weight)));
    }
  }

  private static <T> void check(
      int seed, RandomQuery query, Semiring<T> semiring, IntFunction<T> weigh) {
    Map<List<Long>, T> expected = query.bruteForce(semiring, weigh);
    for (Tuning tuning : List.of(TUNINGS.get(seed % TUNINGS.size()), TUNINGS.get(1))) {
      assertThat(query.evaluate(semiring, weigh, tuning, 1 + seed % 7 / 2))
          .as("seed %s, %s, %s", seed, query, tuning)
          .isEqualTo(expected);
    }
  }

  @Test
  void floatingSumsDoNotDependOnThreads() {
    for (int seed = 0; seed < 100; seed++) {
      RandomQuery query = new RandomQuery(new Random(seed), 2, 60, 6, 4);
      IntFunction<Double> weigh = weight -> Math.pow(7.3, weight);
      assertThat(query.evaluate(Semirings.sumProduct(), weigh, TUNINGS.get(2), 3))
          .isEqualTo(query.evaluate(Semirings.sumProduct(), weigh, TUNINGS.get(2), 1));
    }
  }

  @Test
  void countsAreExactWhereOnlyPartialResultsOverflow() {
    long[] values = {1, 2};
    FaqQuery<Long> query =
        FaqQuery.over(Semirings.counting())
            .factor(
                List.of("a"),
                List.of(values),
                row -> row == 0 ? Long.MAX_VALUE : 1 - Long.MAX_VALUE)
            .factor(List.of("b"), List.of(values), row -> 1L << 60);
    assertThat(query.evaluate().total()).isEqualTo(1L << 61);
    assertThatThrownBy(query.free("a")::evaluate)
        .isInstanceOf(FaqAiException.class)
        .hasMessageContaining("does not fit a long");
  }

  @Test
  void integerSumsDoNotOverflow() {
    long[] values = {Long.MIN_VALUE, -1, Long.MAX_VALUE - 1, Long.MAX_VALUE};
    FaqQuery<Long> query =
        FaqQuery.over(Semirings.counting())
            .tuning(TUNINGS.get(1))
            .factor(List.of("a"), List.of(values))
            .factor(List.of("b"), List.of(values))
            .lessThan(Sum.of("a").plus(-1, "b"), 0);
    assertThat(query.evaluate().total()).isEqualTo(6);
  }

  @Test
  void chainOfInequalitiesTouchesLinearlyManyTuples() {
    int size = 20_000;
    List<long[]> column = List.of(LongStream.range(0, size).toArray());
    FaqResult<Long> result =
        FaqQuery.over(Semirings.counting())
            .factor(List.of("a"), column)
            .factor(List.of("b"), column)
            .factor(List.of("c"), column)
            .lessThan(Sum.of("a").plus(-1, "b"), 0)
            .lessThan(Sum.of("b").plus(-1, "c"), 0)
            .evaluate();
    assertThat(result.total()).isEqualTo((long) size * (size - 1) * (size - 2) / 6);
    assertThat(result.counters().tuplesTouched()).isLessThanOrEqualTo(4L * size);
    assertThat(result.counters().largestBag()).isEqualTo(size);
  }

  @Test
  void narrowBandGroupedByBothSidesListsOnlyItsPairs() {
    int size = 5_000;
    List<long[]> columns =
        List.of(LongStream.range(0, size).toArray(), LongStream.range(0, size).toArray());
    FaqResult<Long> result =
        FaqQuery.over(Semirings.counting())
            .factor(List.of("g", "x"), columns)
            .factor(List.of("h", "y"), columns)
            .atMost(Sum.of("x").plus(-1, "y"), 1)
            .atMost(Sum.of("y").plus(-1, "x"), 1)
            .free("g", "h")
            .evaluate();
    assertThat(result.size()).isEqualTo(3 * size - 2);
    assertThat(result.counters().tuplesTouched()).isLessThan(30L * size);
  }

  @Test
  void triangleOfStarsBuildsNoQuadraticBag() {
    int spokes = 3_000;
    long[] hub = LongStream.rangeClosed(-spokes, spokes).map(i -> Math.max(0, i)).toArray();
    List<long[]> star =
        List.of(hub, LongStream.rangeClosed(-spokes, spokes).map(i -> Math.max(0, -i)).toArray());
    FaqResult<Long> result =
        FaqQuery.over(Semirings.counting())
            .factor(List.of("a", "b"), star)
            .factor(List.of("b", "c"), star)
            .factor(List.of("c", "a"), star)
            .evaluate();
    assertThat(result.total()).isEqualTo(3L * spokes + 1);
    assertThat(result.counters().tuplesTouched()).isLessThan(50L * spokes);
  }

  @Test
  void mistakesAreNamed() {
    List<long[]> column = List.of(new long[] {1});
    assertThatThrownBy(
            FaqQuery.over(Semirings.bool()).factor(List.of("a"), column).free("z")::evaluate)
        .hasMessage("Variable 'z' is in no factor; they have [a]");
    assertThatThrownBy(() -> FaqQuery.over(Semirings.bool()).factor(List.of("a", "b"), column))
        .hasMessageContaining("a column for each of its variables");
    assertThatThrownBy(
            FaqQuery.over(Semirings.bool())
                    .factor(List.of("a"), column)
                    .atMost(Sum.of(value -> Double.NaN, "a"), 0)
                ::evaluate)
        .hasMessageContaining("not finite");
  }

  @Test
  void interruptStopsEvaluation() {
    FaqQuery<Long> query =
        FaqQuery.over(Semirings.counting()).factor(List.of("a"), List.of(new long[] {1, 2}));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(query::evaluate).hasMessage("The query was interrupted");
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
