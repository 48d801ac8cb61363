// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import static dev.faqai.runtime.semiring.Semirings.bool;
import static dev.faqai.runtime.semiring.Semirings.counting;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.FaqQuery;
import dev.faqai.runtime.FaqResult;
import dev.faqai.runtime.Sum;
import dev.faqai.runtime.exec.WorkCounters;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How the counted work grows with the input, with the default thresholds. */
class GrowthTest {
  /** How far a measured exponent may lie above the width. */
  private static final double MARGIN = 0.1;

  @Test
  void starPathIsNearLinear() {
    assertStarIsNearLinear(
        m -> Graphs.path(counting(), nCopies(3, Graphs.star(m))), m -> (3 * m * m + 7 * m + 2) / 2);
  }

  @Test
  void starFourCycleIsNearLinear() {
    assertStarIsNearLinear(
        m -> Graphs.cycle(counting(), 4, Graphs.star(m)), m -> 2 * m * m + 4 * m + 1);
  }

  @Test
  void starFiveCycleIsNearLinear() {
    assertStarIsNearLinear(
        m -> Graphs.cycle(counting(), 5, Graphs.star(m)), m -> 5 * m * m + 5 * m + 1);
  }

  @Test
  void starCycleGroupedByANodeIsNearLinear() {
    assertStarIsNearLinear(
        m -> Graphs.cycle(counting(), 4, Graphs.star(m)).free("x0"), m -> 2 * m * m + 4 * m + 1);
  }

  @Test
  void gridPathReachesItsWidth() {
    assertThat(
            exponent(s -> Graphs.gridPath(counting(), s), s -> s * s * (s * s + 1) / 2, 20, 80, 2))
        .isLessThan(1.5 + MARGIN);
  }

  @Test
  void gridFourCycleReachesItsWidth() {
    assertThat(
            exponent(
                s -> Graphs.cycle(counting(), 4, Graphs.grid(s)), s -> s * s * s * s, 16, 64, 2))
        .isLessThan(1.5 + MARGIN);
  }

  @Test
  void digitsFiveCycleReachesItsWidth() {
    assertThat(
            exponent(
                s -> Graphs.cycle(counting(), 5, Graphs.digits(s)),
                s -> s * s * s * s * s,
                6,
                15,
                3))
        .isLessThan(5.0 / 3 + MARGIN);
  }

  /** No key is skewed, but each decomposition has a bag that pairs a node with every edge. */
  @Test
  void keyTablesMakeASparseSixCycleLinear() {
    // A closed walk takes four steps forward and two back, in any of 15 orders.
    assertThat(
            exponent(n -> Graphs.cycle(counting(), 6, Graphs.ring(n)), n -> 15 * n, 2000, 16000, 1))
        .isLessThan(1 + MARGIN);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void mixedDegreesKeepFiveCycleBagsWithinTheWidth(int seed) {
    int rows = 1000;
    List<List<long[]>> steps = Graphs.mixture(5, rows, seed);
    FaqResult<Long> result = Graphs.cycle(counting(), steps).evaluate();
    assertThat(result.total()).isEqualTo(Graphs.closedWalks(steps));
    assertThat(result.counters().parts()).isGreaterThan(1);
    assertThat((double) result.counters().largestBag()).isLessThan(3 * Math.pow(rows, 5.0 / 3));
  }

  @Test
  void existenceAlongAPathIsLinearWhereCountingIsNot() {
    int side = 100;
    FaqResult<Boolean> result = Graphs.gridPath(bool(), side).free("x3").evaluate();
    assertThat(result.size()).isEqualTo(side * side);
    assertThat(result.counters().tuplesTouched()).isLessThanOrEqualTo(5L * side * side);
    assertThat(result.counters().largestBag()).isEqualTo(side * side);
  }

  @Test
  void tameDataIsNotSplit() {
    Random random = new Random(1);
    List<long[]> sparse = Graphs.edges(9000, i -> random.nextInt(3000), i -> random.nextInt(3000));
    for (FaqQuery<Long> query :
        List.of(
            Graphs.cycle(counting(), 4, sparse),
            Graphs.path(counting(), nCopies(3, sparse)),
            Graphs.cycle(counting(), 4, Graphs.grid(50)))) {
      WorkCounters counters = query.evaluate().counters();
      assertThat(counters.parts()).isEqualTo(1);
      assertThat(counters.kernels().keySet()).noneMatch(kernel -> kernel.contains("split"));
    }
  }

  /** Every decomposition lists the triangles, so a split can only help with repeated edges. */
  @ParameterizedTest
  @CsvSource({"1,1", "2,2"})
  void triangleOfDistinctEdgesIsNotSplit(int copies, int parts) {
    int spokes = 1000;
    List<long[]> star = Graphs.star(spokes);
    int edges = 2 * spokes + 1;
    List<long[]> timed =
        new ArrayList<>(
            Graphs.edges(
                copies * edges,
                i -> star.get(0)[(int) (i % edges)],
                i -> star.get(1)[(int) (i % edges)]));
    timed.add(LongStream.range(0, (long) copies * edges).map(i -> i / edges).toArray());
    FaqResult<Long> result =
        FaqQuery.over(counting())
            .factor(List.of("a", "b", "s"), timed)
            .factor(List.of("b", "c", "t"), timed)
            .factor(List.of("c", "a", "u"), timed)
            .atMost(Sum.of("s").plus(-1, "t"), 0)
            .atMost(Sum.of("t").plus(-1, "u"), 0)
            .evaluate();
    long orderedTimes = copies * (copies + 1L) * (copies + 2) / 6;
    assertThat(result.total()).isEqualTo((3 * spokes + 1) * orderedTimes);
    assertThat(result.counters().parts()).isEqualTo(parts);
  }

  private static void assertStarIsNearLinear(
      IntFunction<FaqQuery<Long>> query, LongUnaryOperator count) {
    assertThat(exponent(query, count, 1000, 16000, 1)).isLessThan(1 + MARGIN);
    assertThat(query.apply(1000).evaluate().counters().largestBag()).isLessThan(10_000);
  }

  /** Checks the count at two scales s, and returns the work's exponent in N = s^power. */
  private static double exponent(
      IntFunction<FaqQuery<Long>> query, LongUnaryOperator count, int small, int large, int power) {
    double[] work = new double[2];
    for (int i = 0; i < 2; i++) {
      int scale = i == 0 ? small : large;
      FaqResult<Long> result = query.apply(scale).evaluate();
      assertThat(result.total()).isEqualTo(count.applyAsLong(scale));
      work[i] = result.counters().tuplesTouched();
    }
    return Math.log(work[1] / work[0]) / (power * Math.log((double) large / small));
  }
}
