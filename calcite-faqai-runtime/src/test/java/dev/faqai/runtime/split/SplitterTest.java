// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.semiring.Lane;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Forced splits of small skewed instances against brute force. */
class SplitterTest {
  private static final Tuning FORCED = Tuning.parse("splitFactor:0");
  private static final Tuning FORCED_IN_PIECES =
      Tuning.parse("splitFactor:0,parallelRows:16,batchRows:40,bruteForcePairs:0");

  @ParameterizedTest
  @EnumSource(names = {"SUM", "MIN_PLUS", "OR"})
  void equalsBruteForce(Lane.Kind kind) {
    check(kind, 400);
  }

  @Tag("long")
  @ParameterizedTest
  @EnumSource(names = {"SUM", "MIN_PLUS", "OR"})
  void manyMoreEqualBruteForce(Lane.Kind kind) {
    check(kind, 6000);
  }

  private static void check(Lane.Kind kind, int instances) {
    Map<String, Integer> instancesByKernel = new TreeMap<>();
    int split = 0;
    int answered = 0;
    for (int seed = 0; seed < instances; seed++) {
      SkewedInstance instance = new SkewedInstance(seed, kind);
      Execution execution = Execution.of(3, seed % 4 == 0 ? FORCED_IN_PIECES : FORCED);
      Map<List<Integer>, Long> expected = instance.bruteForce();
      assertThat(instance.evaluate(execution)).as("seed %d", seed).isEqualTo(expected);
      assertThat(execution.memory().available()).isEqualTo(execution.memory().limit());
      execution
          .counters()
          .kernels()
          .keySet()
          .forEach(name -> instancesByKernel.merge(name, 1, Integer::sum));
      split += execution.counters().parts() > 1 ? 1 : 0;
      answered += expected.isEmpty() ? 0 : 1;
    }
    assertThat(split).isGreaterThan(instances / 5);
    assertThat(answered).isGreaterThan(instances * 2 / 5);
    assertThat(instancesByKernel).containsKeys("split on hubs", "split by degree", "key table");
    for (String kernel : List.of("overlapping split by degree", "least value along a path")) {
      assertThat(instancesByKernel.containsKey(kernel)).as(kernel).isEqualTo(kind != Lane.Kind.SUM);
    }
  }

  @Test
  void floatingSumsAndWorkDoNotDependOnThreads() {
    for (int seed = 0; seed < 100; seed++) {
      SkewedInstance instance = new SkewedInstance(seed, Lane.Kind.FLOAT_SUM);
      Execution alone = Execution.of(1, FORCED_IN_PIECES);
      Execution together = Execution.of(4, FORCED_IN_PIECES);
      assertThat(instance.evaluate(together))
          .as("seed %d", seed)
          .isEqualTo(instance.evaluate(alone));
      assertThat(together.counters()).hasToString(alone.counters().toString());
    }
  }

  @Test
  void littleMemoryLimitsSplittingAndChangesNoAnswer() {
    for (int seed = 0; seed < 100; seed++) {
      SkewedInstance instance = new SkewedInstance(seed, Lane.Kind.SUM);
      Execution execution = new Execution(2, 60_000, FORCED_IN_PIECES, () -> false, Duration.ZERO);
      assertThat(instance.evaluate(execution)).as("seed %d", seed).isEqualTo(instance.bruteForce());
    }
  }
}
