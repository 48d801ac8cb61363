// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightedSamplerTest {
  private static final long[] WEIGHTS = {0, 3, 0, 0, 1, 4, 2, 0};

  @ParameterizedTest
  @CsvSource({"0, 8", "2, 6", "4, 5", "6, 8"})
  void positionsOfARangeAreDrawnInProportionToTheirWeights(int from, int to) {
    // The factor takes the weights past an int.
    WeightedSampler sampler = new WeightedSampler(WEIGHTS.length, i -> WEIGHTS[i] << 40);
    Random random = new Random(0);
    int draws = 20_000;
    double[] shares = new double[WEIGHTS.length];
    for (int i = 0; i < draws; i++) {
      shares[sampler.draw(random, from, to)] += 1.0 / draws;
    }
    double total = Arrays.stream(WEIGHTS, from, to).sum();
    for (int i = 0; i < WEIGHTS.length; i++) {
      double expected = i >= from && i < to ? WEIGHTS[i] / total : 0;
      assertThat(shares[i]).isCloseTo(expected, within(expected / 20));
    }
  }
}
