// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.faqai.apps.solve.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The plain pass, and a pair of bags for each split, agree with nested loops. */
class JoinSumsTest {
  private static final Piecewise HINGE =
      new Piecewise(
          new double[] {1}, List.of(new Piecewise.Piece(1, -1, 0), new Piecewise.Piece(0, 0, 0)));
  private static final Piecewise HUBER =
      new Piecewise(
          new double[] {-1, 1},
          List.of(
              new Piecewise.Piece(-0.5, -1, 0),
              new Piecewise.Piece(0, 0, 1),
              new Piecewise.Piece(-0.5, 1, 0)));

  static List<Arguments> ways() {
    List<Arguments> ways = new ArrayList<>();
    for (int seed = 0; seed < 3; seed++) {
      RandomJoin join = new RandomJoin(seed, 14);
      JoinedTables tables = seed == 0 ? join.tables : join.merged();
      MaterializedBag whole = tables.list(join.execution, RandomJoin.ALL, RandomJoin.ALL);
      ways.add(arguments(named("plain", new PlainPass(join.execution, whole)), join));
      for (long half = 1; half < RandomJoin.ALL; half++) {
        ways.add(arguments(named("bag " + half, join.bagPair(tables, half)), join));
      }
    }
    return ways;
  }

  @ParameterizedTest
  @MethodSource("ways")
  void aSumAndItsGradientTakeThePieceBelowAKnot(JoinSums sums, RandomJoin join) {
    checkSum(sums, join, Piecewise.IDENTITY, z -> z, z -> 1);
    checkSum(sums, join, Piecewise.HALF_SQUARE, z -> z * z / 2, z -> z);
    checkSum(sums, join, HINGE, z -> Math.max(0, 1 - z), z -> z <= 1 ? -1 : 0);
    checkSum(
        sums,
        join,
        HUBER,
        z -> Math.abs(z) <= 1 ? z * z / 2 : Math.abs(z) - 0.5,
        z -> Math.max(-1, Math.min(1, z)));
  }

  private static void checkSum(
      JoinSums sums,
      RandomJoin join,
      Piecewise function,
      DoubleUnaryOperator value,
      DoubleUnaryOperator slope) {
    double[] weights = {1, -0.5, 0.5, -1};
    double[] gradient = {1, 2, 3, 4};
    double[] expected = gradient.clone();
    double sum = 0;
    for (double[] x : join.vectors()) {
      sum += value.applyAsDouble(Vectors.dot(weights, x));
      expected = Vectors.plus(expected, slope.applyAsDouble(Vectors.dot(weights, x)), x);
    }
    assertThat(sums.sum(join.summands, function, weights, gradient)).isEqualTo(sum);
    assertThat(gradient).containsExactly(expected);
  }

  @ParameterizedTest
  @MethodSource("ways")
  void eachRowGoesToTheFirstOfTheLeastScores(JoinSums sums, RandomJoin join) {
    double[][] weights = {{1, 0, 0, 0}, {0, 1, 1, -1}, {1, 0, 0, 0}, {-1, 1, 0, 0}};
    double[][] expected = new double[weights.length][RandomJoin.COLUMNS];
    for (double[] x : join.vectors()) {
      int least = 0;
      for (int i = 1; i < weights.length; i++) {
        least = Vectors.dot(weights[i], x) < Vectors.dot(weights[least], x) ? i : least;
      }
      expected[least] = Vectors.plus(expected[least], 1, x);
    }
    double[][] found = new double[weights.length][RandomJoin.COLUMNS];
    sums.sumByLeast(join.summands, weights, found);
    assertThat(found).isDeepEqualTo(expected);
  }

  @ParameterizedTest
  @MethodSource("ways")
  void degreesWeighATablesValuesAsTheJoinDoes(JoinSums sums, RandomJoin join) {
    for (Summand summand : join.summands) {
      if (summand instanceof Summand.Dense dense) {
        double[] degrees = sums.degrees(dense.table());
        assertThat(Arrays.stream(degrees).sum()).isEqualTo(join.rows.size());
        assertThat(Vectors.dot(degrees, dense.values()))
            .isEqualTo(
                join.rows.stream().mapToDouble(row -> dense.values()[row[dense.table()]]).sum());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("ways")
  void samplesAreUniformOverTheJoin(JoinSums sums, RandomJoin join) {
    List<double[]> samples =
        Stream.generate(() -> new double[RandomJoin.COLUMNS]).limit(10_000).toList();
    sums.sample(join.summands, new Random(0), samples);
    Map<String, Double> expected = shares(join.vectors());
    assertThat(shares(samples))
        .allSatisfy((x, share) -> assertThat(expected.get(x)).isCloseTo(share, within(0.012)));
  }

  private static Map<String, Double> shares(List<double[]> vectors) {
    return vectors.stream()
        .collect(Collectors.toMap(Arrays::toString, x -> 1.0 / vectors.size(), Double::sum));
  }
}
