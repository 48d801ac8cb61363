// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import dev.faqai.runtime.split.PartPlan;
import dev.faqai.runtime.split.Plan;
import dev.faqai.runtime.width.Decomposition;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The path R(a, b), S(b, c), T(c, d) with two inequalities, on decompositions chosen here. */
class InsideOutTest {
  private static final Layout SUMS = new Layout(List.of(Lane.of(Lane.Kind.SUM)));
  private static final List<Tuning> TUNINGS =
      List.of(Tuning.DEFAULT, Tuning.parse("batchRows:3,parallelRows:2,bruteForcePairs:0"));
  private static final int DOMAIN = 5;
  private static final int ROWS = 20;

  private final Random random = new Random(1);
  private final Execution execution = Execution.of(1, Tuning.DEFAULT);
  private final List<Factor> factors = List.of(factor(0, 1), factor(1, 2), factor(2, 3));
  private final List<Inequality> inequalities = List.of(inequality(0, 2), inequality(1, 3));

  @ParameterizedTest
  @CsvSource({
    "'', abcd, -1",
    "'', ab bc cd, -1 0 1",
    "'', bc ab cd, -1 0 0",
    "'', abc cd, -1 0",
    "a, a ab bc cd, -1 0 1 2",
    "bc, bc ab cd, -1 0 0",
    "ad, ad abcd, -1 0",
    "ac, ac abc cd, -1 0 1",
    "abc, ab bc cd, -1 0 1",
    "abcd, ab bc cd, -1 0 1",
    "abcd, bc ab cd, -1 0 0"
  })
  void everyDecompositionGivesTheAnswerWholeOrInBatches(String free, String bags, String parents) {
    Problem problem = problem(free);
    for (Tuning tuning : TUNINGS) {
      Execution run = Execution.of(2, tuning);
      assertThat(sums(new Part(run, problem, decomposition(bags, parents), List.of()).evaluate()))
          .isEqualTo(bruteForce(problem));
      assertThat(run.memory().available()).isEqualTo(run.memory().limit());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "b", "ad", "abcd"})
  void theChosenPlanGivesTheAnswerWithoutZeros(String free) {
    Problem problem =
        new Problem(
            factors,
            inequalities,
            List.of(Condition.opaque(set("ad"), binding -> binding[0] != binding[3])),
            set(free));
    List<Factor> batches = ImmutableList.copyOf(InsideOut.evaluate(execution, problem));
    assertThat(sums(batches.iterator())).isEqualTo(bruteForce(problem));
    assertThat(batches)
        .allSatisfy(
            batch ->
                assertThat(IntStream.range(0, batch.size()))
                    .noneMatch(batch.laidOut(execution)::isZero));
  }

  @Test
  void anEmptyFactorEndsItBeforeAnyWork() {
    Problem problem =
        problem("a")
            .withFactors(
                List.of(
                    factors.get(0), factors.get(1), factors.get(2).select(execution, new int[0])));
    assertThat(InsideOut.evaluate(execution, problem)).isExhausted();
    assertThat(execution.counters().parts()).isZero();
  }

  @Test
  void anInequalityLiesInABagIfItCanAndElseOnAnEdge() {
    BagTree tree = new BagTree(problem(""), decomposition("abc cd", "-1 0"));
    Bag root = tree.top().get(0);
    Bag wide = root.variables == set("abc") ? root : root.neighbours.get(0);
    assertThat(wide.conditions).containsExactly(inequalities.get(0));
    assertThat(wide.edges.values()).containsExactly(List.of(inequalities.get(1)));
    assertThat(new BagTree(problem("abcd"), decomposition("ab bc cd", "-1 0 1")).topInequalities())
        .isEqualTo(inequalities);
  }

  @Test
  void aBagIsBoundedByItsGuardsAndByProjectionsThatNothingElseCovers() {
    Bag bag = new Bag(set("abd"));
    bag.factors.add(factors.get(0));
    List<Tuples> guards = List.of(factor(0, 3).tuples(), factor(0, 2).tuples());
    assertThat(new Part(execution, problem(""), null, List.of()).indicators(bag))
        .map(Tuples::variables)
        .containsExactly(set("d"));
    assertThat(new Part(execution, problem(""), null, guards).indicators(bag))
        .containsExactly(guards.get(0));
  }

  @Test
  void thePartsOfAPlanAddUpAndAReaderWhoStopsLeavesSomeUnstarted() {
    Problem whole = problem("a");
    List<PartPlan> parts =
        IntStream.range(0, ROWS)
            .mapToObj(
                row ->
                    whole.withFactors(
                        List.of(
                            factors.get(0).select(execution, new int[] {row}),
                            factors.get(1),
                            factors.get(2))))
            .map(
                part ->
                    new PartPlan(part, decomposition("a ab bc cd", "-1 0 1 2"), List.of(), ROWS))
            .toList();
    assertThat(sums(new PartStream(Execution.of(2, TUNINGS.get(1)), new Plan(parts, 0))))
        .isEqualTo(bruteForce(whole));
    new PartStream(execution, new Plan(parts, 0)).next();
    assertThat(execution.counters().parts()).isBetween(1L, ROWS - 1L);
  }

  @Test
  void countingAllOrderedPairsTakesLinearWorkAndListingThemStartsAtOnce() {
    int size = 2000;
    long[] values = LongStream.range(0, size).toArray();
    List<Factor> sides =
        Stream.of(0, 1)
            .map(
                side ->
                    new Factor(
                        Tuples.of(size).withIdentifier(side, null, size), WeightSource.ones(SUMS)))
            .toList();
    List<Inequality> below =
        List.of(
            Inequality.exact(
                List.of(new Inequality.Term(0, values, 1), new Inequality.Term(1, values, -1)),
                -1));
    assertThat(sums(InsideOut.evaluate(execution, new Problem(sides, below, List.of(), 0))))
        .isEqualTo(Map.of(List.of(), size * (size - 1L) / 2));
    assertThat(
            InsideOut.evaluate(execution, new Problem(sides, below, List.of(), set("ab")))
                .next()
                .size())
        .isPositive();
    assertThat(execution.counters().tuplesTouched()).isLessThan(20L * size);
  }

  /** With repeated tuples, and weights that are zero or cancel. */
  private Factor factor(int first, int second) {
    return new Factor(
        Tuples.of(ROWS)
            .with(first, random.ints(ROWS, 0, DOMAIN).toArray(), DOMAIN)
            .with(second, random.ints(ROWS, 0, DOMAIN).toArray(), DOMAIN),
        new LaneColumns(SUMS).times(0, random.longs(ROWS, -1, 4).toArray(), 1));
  }

  private Inequality inequality(int first, int second) {
    return Inequality.exact(
        List.of(
            new Inequality.Term(first, new long[] {2, 0, 1, 2, 3}, 1),
            new Inequality.Term(second, random.longs(DOMAIN, 1, 4).toArray(), -1)),
        0);
  }

  private Problem problem(String free) {
    return new Problem(factors, inequalities, List.of(), set(free));
  }

  private static long set(String letters) {
    return letters.chars().mapToLong(letter -> Variables.of(letter - 'a')).sum();
  }

  private static Decomposition decomposition(String bags, String parents) {
    return new Decomposition(
        Stream.of(bags.split(" ")).map(InsideOutTest::set).toList(),
        Stream.of(parents.split(" ")).map(Integer::valueOf).toList());
  }

  private Map<List<Integer>, Long> sums(Iterator<Factor> batches) {
    Map<List<Integer>, Long> sums = new HashMap<>();
    batches.forEachRemaining(
        batch -> {
          Weights weights = batch.laidOut(execution);
          int[] binding = new int[Variables.LIMIT];
          for (int row = 0; row < batch.size(); row++) {
            batch.tuples().bind(row, binding);
            sums.merge(project(binding, batch.variables()), weights.get(row, 0), Long::sum);
          }
        });
    sums.values().removeIf(sum -> sum == 0);
    return sums;
  }

  private Map<List<Integer>, Long> bruteForce(Problem problem) {
    List<Map<List<Integer>, Long>> tables =
        factors.stream().map(factor -> sums(List.of(factor).iterator())).toList();
    Map<List<Integer>, Long> sums = new HashMap<>();
    for (List<Integer> codes :
        Lists.cartesianProduct(Collections.nCopies(4, Ints.asList(Rows.all(DOMAIN))))) {
      int[] binding = Ints.toArray(codes);
      if (Stream.concat(problem.inequalities().stream(), problem.filters().stream())
          .allMatch(condition -> condition.test(binding))) {
        sums.merge(
            project(binding, problem.free()),
            IntStream.range(0, 3)
                .mapToLong(i -> tables.get(i).getOrDefault(codes.subList(i, i + 2), 0L))
                .reduce(1, Math::multiplyExact),
            Long::sum);
      }
    }
    sums.values().removeIf(sum -> sum == 0);
    assertThat(sums).isNotEmpty();
    return sums;
  }

  private static List<Integer> project(int[] binding, long variables) {
    return Arrays.stream(Variables.list(variables))
        .mapToObj(variable -> binding[variable])
        .toList();
  }
}
