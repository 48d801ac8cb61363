// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.IntList;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Sides;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Every kernel, and range reporting, against a nested loop on seeded data full of ties. */
class RangeSearchTest {
  private static final int KEY = 0;
  private static final int POINT = 1;
  private static final int PROBE = 2;
  private static final int COLOUR = 3;
  private static final Layout SUMS =
      new Layout(List.of(Lane.integers(1), Lane.integers(100), Lane.of(Lane.Kind.XOR)));
  private static final Layout MIXED =
      new Layout(List.of(Lane.integers(1), Lane.of(Lane.Kind.MIN_PLUS), Lane.of(Lane.Kind.OR)));

  @Test
  void everyKernelEqualsNestedLoop() {
    Set<String> kernels = new TreeSet<>();
    for (int seed = 0; seed < 1500; seed++) {
      Instance instance = new Instance(seed);
      instance.assertEqual(instance.search().sum(instance.probes), false);
      kernels.addAll(instance.execution.counters().kernels().keySet());
    }
    assertThat(kernels)
        .containsExactly(
            "band sweep",
            "divide and conquer",
            "interval sweep",
            "kd-tree",
            "key lookup",
            "pair scan",
            "running sum",
            "segment tree",
            "tree sweep");
  }

  @Test
  void distinctSumsEqualNestedLoop() {
    int answered = 0;
    for (int seed = 0; seed < 800; seed++) {
      Instance instance = new Instance(seed);
      Weights sums = instance.search().sumDistinct(instance.probes, COLOUR);
      if (sums != null) {
        instance.assertEqual(sums, true);
        answered++;
      }
    }
    assertThat(answered).isGreaterThan(200);
  }

  @Test
  void reportingEqualsNestedLoop() {
    for (int seed = 0; seed < 300; seed++) {
      Instance instance = new Instance(seed);
      if (instance.inequalities.isEmpty()) {
        continue;
      }
      Sides sides = new Sides(instance.execution, instance.points);
      RangeReporter reporter =
          RangeReporter.of(
              instance.execution,
              instance.points.size(),
              instance.points.column(KEY),
              instance.points.domain(KEY),
              instance.inequalities.stream()
                  .map(inequality -> sides.of(inequality.termsOver(Variables.of(POINT))))
                  .toList());
      for (int probe = 0; probe < instance.probes.size(); probe++) {
        int[] binding = {0, 0, probe};
        IntList matches = new IntList();
        reporter.report(
            instance.probes.code(KEY, probe),
            instance.inequalities.stream()
                .mapToLong(inequality -> inequality.bound() - inequality.terms().get(1).at(binding))
                .toArray(),
            matches);
        assertThat(Arrays.stream(matches.toArray()).sorted().toArray())
            .as("seed %s", seed)
            .isEqualTo(instance.matches(probe));
      }
    }
  }

  private static final class Instance {
    final int seed;
    final Execution execution;
    final Tuples points;
    final Tuples probes;
    final Weights weights;
    final List<Inequality> inequalities = new ArrayList<>();

    Instance(int seed) {
      this.seed = seed;
      Random random = new Random(seed);
      execution =
          Execution.of(
              3,
              Tuning.parse(
                  "parallelRows:"
                      + (2 << random.nextInt(10))
                      + ",bruteForcePairs:"
                      + random.nextInt(3) * 20
                      + ",kdTreeDimensions:"
                      + (1 + random.nextInt(9))));
      int keys = random.nextBoolean() ? 1 : 1 + random.nextInt(12);
      int pointCount = random.nextInt(200);
      int probeCount = random.nextInt(120);
      int[] colours = random.ints(pointCount, 0, 9).toArray();
      points =
          Tuples.of(pointCount)
              .with(KEY, random.ints(pointCount, 0, keys).toArray(), keys)
              .withIdentifier(POINT, null, pointCount)
              .with(COLOUR, colours, 9);
      probes =
          Tuples.of(probeCount)
              .with(KEY, random.ints(probeCount, 0, keys).toArray(), keys)
              .withIdentifier(PROBE, null, probeCount);
      LaneColumns columns = new LaneColumns(random.nextBoolean() ? SUMS : MIXED);
      for (int lane = 0; lane < 3; lane++) {
        long[] ofColour = random.longs(9, -1000, 1000).toArray();
        columns.times(
            lane, Arrays.stream(colours).mapToLong(colour -> ofColour[colour]).toArray(), 1);
      }
      weights = columns.select(execution, null, pointCount);
      int range = 1 << random.nextInt(random.nextBoolean() ? 5 : 40);
      long[] pointValues = null;
      long[] probeValues = null;
      for (int i = random.nextInt(7); i > 0; i--) {
        pointValues = next(random, pointValues, pointCount, Math.max(1, range));
        probeValues = next(random, probeValues, probeCount, Math.max(1, range));
        int sign = random.nextBoolean() ? 1 : -1;
        inequalities.add(
            Inequality.exact(
                List.of(
                    new Inequality.Term(POINT, pointValues, sign),
                    new Inequality.Term(PROBE, probeValues, -sign)),
                random.nextInt(2 + Math.max(0, range / 3))));
      }
    }

    /** The same values, values that rise or fall with them, nearly such values, or new ones. */
    private static long[] next(Random random, long[] before, int size, int range) {
      return switch (before == null ? 5 : random.nextInt(7)) {
        case 0, 1 -> before;
        case 2 -> Arrays.stream(before).map(value -> value / 2 * 2).toArray();
        case 3 -> Arrays.stream(before).map(value -> range - value).toArray();
        case 4 -> Arrays.stream(before).map(value -> random.nextInt(60) == 0 ? 0 : value).toArray();
        default -> random.longs(size, 0, range).toArray();
      };
    }

    RangeSearch search() {
      return new RangeSearch(
          execution, new Factor(points, weights), probes.variables(), inequalities);
    }

    int[] matches(int probe) {
      return Rows.where(
          points.size(),
          point ->
              points.code(KEY, point) == probes.code(KEY, probe)
                  && inequalities.stream()
                      .allMatch(inequality -> inequality.test(new int[] {0, point, probe})));
    }

    void assertEqual(Weights actual, boolean distinct) {
      Weights expected = new Weights(weights.layout(), probes.size());
      for (int probe = 0; probe < probes.size(); probe++) {
        BitSet seen = new BitSet();
        for (int point : matches(probe)) {
          if (!distinct || !seen.get(points.code(COLOUR, point))) {
            expected.add(probe, weights, point);
          }
          seen.set(points.code(COLOUR, point));
        }
      }
      assertThat(values(actual)).as("seed %s", seed).isEqualTo(values(expected));
    }

    private static List<BigInteger> values(Weights weights) {
      return IntStream.range(0, 3 * weights.size())
          .mapToObj(i -> weights.getInteger(i / 3, i % 3))
          .toList();
    }
  }
}
