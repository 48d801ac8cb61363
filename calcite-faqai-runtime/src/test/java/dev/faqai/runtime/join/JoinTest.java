// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Streams;
import com.google.common.primitives.Ints;
import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.split.SkewedInstance;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoinTest {
  private static final Layout SUMS = new Layout(List.of(Lane.of(Lane.Kind.SUM)));
  private static final Tuning IN_PIECES = Tuning.parse("parallelRows:4,bruteForcePairs:0");

  private final Execution execution = Execution.of(1, Tuning.DEFAULT);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theJoinEqualsBruteForceInItsOwnOrderOrTheGivenOne(boolean inOrder) {
    for (int seed = 0; seed < 40; seed++) {
      SkewedInstance instance = new SkewedInstance(seed, Lane.Kind.SUM);
      Execution run = Execution.of(2, seed % 4 < 2 ? Tuning.DEFAULT : IN_PIECES);
      assertThat(
              instance.evaluate(
                  run,
                  problem -> {
                    List<Condition> conditions =
                        Stream.concat(problem.inequalities().stream(), problem.filters().stream())
                            .toList();
                    Join join =
                        inOrder
                            ? Join.inOrder(run, problem.factors(), conditions)
                            : Join.of(run, SUMS, problem.factors(), List.of(), conditions);
                    return join.batches(problem.free(), 16, 500);
                  }))
          .as("seed %d", seed)
          .isEqualTo(instance.bruteForce());
    }
  }

  @Test
  void indicatorsRestrictTheJoinWhetherOneIsTheHubOrNoneIs() {
    Tuples first = pairs(0, 1, new int[] {0, 0, 1, 2}, new int[] {1, 1, 2, 0});
    Tuples second = pairs(1, 2, new int[] {1, 1, 2, 0}, new int[] {0, 2, 0, 1});
    Tuples closing = pairs(0, 2, new int[] {0, 1, 2}, new int[] {2, 0, 0});
    for (Tuples indicator : List.of(closing, closing.with(1, new int[] {1, 2, 0}, 3))) {
      assertThat(
              tuples(
                  Join.of(
                          execution,
                          SUMS,
                          List.of(ones(first), ones(second)),
                          List.of(indicator),
                          List.of())
                      .batches(0b111, 1, 9)))
          .containsExactlyInAnyOrder(List.of(0, 1, 2), List.of(0, 1, 2), List.of(1, 2, 0));
    }
    assertThat(execution.counters().kernels())
        .containsOnlyKeys("worst-case optimal join", "star join");
  }

  @Test
  void batchesDoubleUpToTheirLimitAndCanBeListedAgain() {
    try (Join join =
        Join.of(execution, SUMS, List.of(rows(0, 10), rows(1, 10)), List.of(), List.of())) {
      for (int round = 0; round < 2; round++) {
        assertThat(ImmutableList.copyOf(join.batches(0b11, 4, 30)))
            .map(Factor::size)
            .containsExactly(4, 4, 8, 16, 30, 30, 8);
      }
    }
    assertThat(execution.memory().available()).isEqualTo(execution.memory().limit());
  }

  @Test
  void theOrderDoesNotDependOnTheThreads() {
    List<List<List<Integer>>> listed =
        Stream.of(1, 3)
            .map(
                threads ->
                    tuples(
                        Join.of(
                                Execution.of(threads, IN_PIECES),
                                SUMS,
                                List.of(rows(0, 30), rows(1, 20)),
                                List.of(),
                                List.of())
                            .batches(0b11, 8, 64)))
            .toList();
    assertThat(listed.get(0)).hasSize(600).doesNotHaveDuplicates().isEqualTo(listed.get(1));
  }

  @Test
  void aTriangleOfStarsTakesLinearWorkThoughEachPairOfThemIsQuadratic() {
    int leaves = 500;
    int[] from = Ints.concat(new int[leaves], Rows.range(1, leaves + 1));
    int[] to = Ints.concat(Rows.range(1, leaves + 1), new int[leaves]);
    List<Factor> edges =
        List.of(
            ones(pairs(0, 1, from, to)), ones(pairs(1, 2, from, to)), ones(pairs(2, 0, from, to)));
    assertThat(tuples(Join.of(execution, SUMS, edges, List.of(), List.of()).batches(0b111, 16, 16)))
        .isEmpty();
    assertThat(execution.counters().tuplesTouched()).isLessThan(10L * leaves);
  }

  @Test
  void rowsThatFailAnInequalityCostNothing() {
    int size = 500;
    long[] values = LongStream.range(0, size).toArray();
    Inequality ascending =
        Inequality.exact(
            List.of(new Inequality.Term(0, values, 1), new Inequality.Term(1, values, -1)), -1);
    Inequality farApart = Inequality.exact(ascending.terms(), -2);
    assertThat(
            tuples(
                Join.inOrder(
                        execution,
                        List.of(rows(0, size), rows(1, size)),
                        List.of(ascending, farApart.negate()))
                    .batches(0b11, 16, 64)))
        .isEqualTo(IntStream.range(1, size).mapToObj(row -> List.of(row - 1, row)).toList());
    assertThat(execution.counters().tuplesTouched()).isLessThan(3L * size);
  }

  @Test
  void aConditionSeesOnlyWhatTheEarlierOnesLetThrough() {
    List<Condition> conditions =
        List.of(
            Condition.opaque(0b11, binding -> binding[0] != binding[1]),
            Condition.opaque(0b11, binding -> 2 / (binding[0] - binding[1]) == 1));
    assertThat(
            tuples(
                Join.of(execution, SUMS, List.of(rows(0, 3), rows(1, 3)), List.of(), conditions)
                    .batches(0b11, 1, 9)))
        .containsExactly(List.of(2, 0));
  }

  private static Tuples pairs(int first, int second, int[] firstCodes, int[] secondCodes) {
    int domain = 1 + Math.max(Ints.max(firstCodes), Ints.max(secondCodes));
    return Tuples.of(firstCodes.length)
        .with(first, firstCodes, domain)
        .with(second, secondCodes, domain);
  }

  private static Factor rows(int variable, int size) {
    return ones(Tuples.of(size).withIdentifier(variable, null, size));
  }

  private static Factor ones(Tuples tuples) {
    return new Factor(tuples, WeightSource.ones(SUMS));
  }

  private static List<List<Integer>> tuples(Iterator<Factor> batches) {
    return Streams.stream(batches)
        .map(Factor::tuples)
        .flatMap(
            tuples ->
                IntStream.range(0, tuples.size())
                    .mapToObj(
                        row ->
                            Arrays.stream(Variables.list(tuples.variables()))
                                .mapToObj(variable -> tuples.code(variable, row))
                                .toList()))
        .toList();
  }
}
