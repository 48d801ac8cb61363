// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.FaqQuery;
import dev.faqai.runtime.FaqResult;
import dev.faqai.runtime.Sum;
import dev.faqai.runtime.semiring.Semiring;
import dev.faqai.runtime.semiring.Semirings;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When only the least value of a key is kept. {@link SplitterTest} has the random instances. */
class ComparisonReductionTest {
  private static final String KERNEL = "least value along a path";

  /** The widest bottleneck: idempotent, and evaluated on boxed values. */
  private static final Semiring<Integer> MAX_MIN =
      new Semiring<>() {
        @Override
        public Integer zero() {
          return 0;
        }

        @Override
        public Integer one() {
          return Integer.MAX_VALUE;
        }

        @Override
        public Integer plus(Integer left, Integer right) {
          return Math.max(left, right);
        }

        @Override
        public Integer times(Integer left, Integer right) {
          return Math.min(left, right);
        }

        @Override
        public boolean isIdempotent() {
          return true;
        }
      };

  /** R(a,b) with a in {1, 5}, S(b,c), and T(c,d) with d in {0, 3, 6}. */
  private static FaqQuery<Integer> path(
      IntFunction<Integer> ofStarts, IntFunction<Integer> ofEnds) {
    return FaqQuery.over(MAX_MIN)
        .factor(List.of("a", "b"), Graphs.edges(2, i -> 1 + 4 * i, i -> 0), ofStarts)
        .factor(List.of("b", "c"), Graphs.grid(2))
        .factor(List.of("c", "d"), Graphs.edges(3, i -> 0, i -> 3 * i), ofEnds)
        .atMost(Sum.of("a").plus(-1, "d"), 0);
  }

  @Test
  void travelsTowardsTheWeightedEnd() {
    FaqResult<Integer> result = path(row -> MAX_MIN.one(), row -> 30 - 10 * row).evaluate();
    assertThat(result.total()).isEqualTo(20);
    assertThat(result.counters().kernels()).containsEntry(KERNEL, 2L);
  }

  @Test
  void keepsRowsThatWeighDifferently() {
    FaqResult<Integer> result = path(row -> 1 + 6 * row, row -> 30 - 10 * row).evaluate();
    assertThat(result.total()).isEqualTo(7);
    assertThat(result.counters().kernels()).doesNotContainKey(KERNEL);
  }

  @Test
  void keepsRowsThatABandTellsApart() {
    FaqResult<Integer> result =
        path(row -> MAX_MIN.one(), row -> 30 - 10 * row)
            .atMost(Sum.of("d").plus(-1, "a"), 1)
            .evaluate();
    assertThat(result.total()).isEqualTo(10);
    assertThat(result.counters().kernels()).doesNotContainKey(KERNEL);
  }

  @Test
  void shrinksTablesWhoseKeysAreFree() {
    int rows = 3000;
    List<long[]> inThirds = Graphs.edges(rows, i -> 3 * i / rows, i -> i);
    FaqResult<Boolean> result =
        FaqQuery.over(Semirings.bool())
            .factor(List.of("g", "x"), inThirds)
            .factor(List.of("h", "y"), inThirds)
            .lessThan(Sum.of("x").plus(-1, "y"), 0)
            .free("g", "h")
            .evaluate();
    assertThat(result.size()).isEqualTo(6);
    assertThat(IntStream.range(0, 6)).allMatch(row -> result.get(row, "g") <= result.get(row, "h"));
    assertThat(result.counters().largestBag()).isLessThanOrEqualTo(9);
  }
}
