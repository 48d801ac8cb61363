// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Named.named;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both minimisers, on convex functions whose minima have a closed form. */
class MinimisersTest {
  private static final double[] TARGET = {3, -0.25, 0, -7};

  static Stream<Named<Predicate<Search>>> minimisers() {
    return Stream.of(
        named("cutting planes", CuttingPlanes::minimise),
        named("subgradient descent", SubgradientDescent::minimise));
  }

  private static double[] minimum(Predicate<Search> minimiser, Objective objective) {
    Search search = new Search(objective, 1e-6, 2000, unused -> {});
    assertThat(minimiser.test(search)).as("converged").isTrue();
    return search.best().point();
  }

  @ParameterizedTest
  @MethodSource("minimisers")
  void aPenaltyShrinksTheMinimumOfASquareInProportion(Predicate<Search> minimiser) {
    assertThat(minimum(minimiser, new Distance(2, new double[] {1, 0, 5, 3})))
        .containsExactly(new double[] {1.5, -0.25, 0, -1.75}, within(1e-2));
  }

  @ParameterizedTest
  @MethodSource("minimisers")
  void aKinkIsFoundWithoutAnyPenalty(Predicate<Search> minimiser) {
    assertThat(minimum(minimiser, new Distance(1, new double[4])))
        .containsExactly(TARGET, within(1e-2));
  }

  @ParameterizedTest
  @MethodSource("minimisers")
  void aPenaltyStopsShortOfAKinkWhereItsSlopeReachesOne(Predicate<Search> minimiser) {
    assertThat(minimum(minimiser, new Distance(1, new double[] {2, 2, 2, 0.25})))
        .containsExactly(new double[] {0.5, -0.25, 0, -4}, within(1e-2));
  }

  @ParameterizedTest
  @MethodSource("minimisers")
  void aSpentSearchReportsFailureAndKeepsItsBestPoint(Predicate<Search> minimiser) {
    List<Double> best = new ArrayList<>();
    Search search =
        new Search(new Distance(1, new double[4]), 1e-9, 4, each -> best.add(each.best().value()));
    assertThat(minimiser.test(search)).isFalse();
    assertThat(search.evaluations()).isEqualTo(4);
    assertThat(best).hasSize(4).isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void cuttingPlanesStopAtRoundingHoweverSmallTheTolerance() {
    Search search = new Search(new Distance(1, new double[4]), 1e-12, 200, unused -> {});
    assertThat(CuttingPlanes.minimise(search)).isTrue();
    assertThat(search.best().point()).containsExactly(TARGET, within(1e-9));
  }

  @Test
  void anEvaluationIncludesThePenalty() {
    Search.Evaluation found =
        new Search(new Distance(1, new double[] {2, 0, 0, 0}), 0, 1, unused -> {})
            .evaluate(new double[] {4, -0.25, 0, -8});
    assertThat(found.value()).isEqualTo(1 + 1 + 16);
    assertThat(found.subgradient()).containsExactly(1 + 8, 0, 0, -1);
  }

  @Test
  void theDualWeighsPlanesBySlopeAndDepth() {
    // With m on the first plane, (2m - 1)^2 / 2 + (1 - m) is least at 3/4.
    double[][] slopes = {{1}, {-1}, {0.5}};
    assertThat(WolfeDual.solve(slopes, new double[] {0, 1, 10}, 1, new double[] {0, 0, 1}))
        .containsExactly(new double[] {0.75, 0.25, 0}, within(1e-6));
  }

  /** The sum of {@code |x - target|^power / power} over the coordinates. */
  private record Distance(int power, double[] penalties) implements Objective {
    @Override
    public double loss(double[] point, double[] subgradient) {
      double loss = 0;
      for (int i = 0; i < point.length; i++) {
        double away = point[i] - TARGET[i];
        loss += Math.pow(Math.abs(away), power) / power;
        subgradient[i] = power == 1 ? Math.signum(away) : away;
      }
      return loss;
    }
  }
}
