// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every routing against brute force, on data full of ties, NULLs and frequent keys. */
class RoutingTest {
  @Test
  void eachMatchingPairMeetsExactlyOnce() {
    for (int seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int tasks = 1 + random.nextInt(9);
      int keys = random.nextBoolean() ? 1 : 2 + random.nextInt(20);
      List<Scheme.Comparison> comparisons =
          Stream.generate(() -> new Scheme.Comparison(random.nextBoolean(), random.nextBoolean()))
              .limit(random.nextInt(3))
              .toList();
      Scheme scheme =
          new Scheme(
              2,
              keys == 1 ? 0 : 3,
              random.nextBoolean() ? 3 : 1,
              new Scheme.Cut(0, comparisons, random.nextBoolean()));
      int values = 1 + random.nextInt(40);
      List<List<Point>> inputs =
          Stream.generate(
                  () ->
                      Stream.generate(() -> point(random, keys, comparisons.size(), values))
                          .limit(random.nextInt(60))
                          .toList())
              .limit(2)
              .toList();
      for (Routing routing :
          Routings.candidates(
              scheme, samples(inputs, 12).stream().flatMap(Sample::drawn).toList(), tasks)) {
        List<List<Route>> routes = route(routing, inputs);
        for (Route left : routes.get(0)) {
          assertThat(scheme.linear() == 3 || left.sent.size() == 1).as("seed %s", seed).isTrue();
          for (Route right : routes.get(1)) {
            long met = left.sent.stream().filter(right.sent::contains).count();
            long totalled = left.sent.stream().filter(right.totalled::contains).count();
            boolean isRight =
                matches(left.point, right.point, comparisons)
                    ? met + totalled == 1
                    : totalled == 0 || left.point.matchesNothing();
            assertThat(isRight).as("seed %s, %s", seed, routing.getClass()).isTrue();
          }
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"uniform", "hot key", "three values", "apart", "one value on one side"})
  void noneOfEightTasksGetsTwiceItsShare(String shape) {
    int rows = 20_000;
    int tasks = 8;
    SplittableRandom random = new SplittableRandom(1);
    List<List<Point>> inputs = new ArrayList<>();
    for (int input = 0; input < 2; input++) {
      List<Point> points = new ArrayList<>();
      for (int row = 0; row < rows; row++) {
        long value =
            switch (shape) {
              case "three values" -> random.nextInt(3);
              case "apart" ->
                  input == 0 ? random.nextInt(1_000_000) : 500_000 + random.nextInt(100);
              case "one value on one side" -> input == 0 ? random.nextInt(100) : 50;
              default -> random.nextLong();
            };
        points.add(
            new Point(
                shape.equals("hot key") && random.nextBoolean() ? random.nextLong() : 0,
                new Object[] {value},
                false));
      }
      inputs.add(points);
    }
    Scheme scheme =
        new Scheme(
            2,
            shape.equals("hot key") ? 3 : 0,
            3,
            new Scheme.Cut(0, List.of(new Scheme.Comparison(true, true)), true));
    int[] loads = new int[tasks];
    route(Routings.choose(scheme, samples(inputs, 4096), tasks), inputs).stream()
        .flatMap(List::stream)
        .forEach(route -> route.sent.forEach(cell -> loads[Routing.sliceOf(cell) % tasks]++));
    assertThat(Arrays.stream(loads).max().orElseThrow()).isLessThan(2 * 2 * rows / tasks);
  }

  @Test
  void gridBroadcastsSmallInputsAndHashesOnAPartialKey() {
    Scheme scheme = new Scheme(3, 0b011, 0b111, null);
    assertThat(Grid.best(scheme, 0, new double[] {1e6, 10, 10}, 8).shares())
        .containsExactly(8, 1, 1, 1);
    assertThat(Grid.best(scheme, 0, new double[] {1e6, 1e6, 1e6}, 8).shares())
        .containsExactly(2, 2, 2, 1);
    assertThat(Grid.best(scheme, 0b011, new double[] {1e6, 1e6, 10}, 8).shares())
        .containsExactly(1, 1, 1, 8);
  }

  private static Point point(SplittableRandom random, int keys, int dimensions, int values) {
    return new Point(
        random.nextBoolean() ? 0 : random.nextInt(keys),
        Stream.generate(() -> random.nextInt(12) == 0 ? null : random.nextLong(values))
            .limit(dimensions)
            .toArray(),
        random.nextInt(150) == 0);
  }

  /** A row whose value failed must reach every row that it might otherwise join. */
  private static boolean matches(Point left, Point right, List<Scheme.Comparison> comparisons) {
    if (left.hash() != right.hash() || left.matchesNothing() || right.matchesNothing()) {
      return false;
    }
    return left.failed()
        || right.failed()
        || IntStream.range(0, comparisons.size())
            .allMatch(
                i -> {
                  long gap =
                      ((Long) right.values()[i] - (Long) left.values()[i])
                          * (comparisons.get(i).below() ? 1 : -1);
                  return gap >= (comparisons.get(i).strict() ? 1 : 0);
                });
  }

  private static List<Sample> samples(List<List<Point>> inputs, int capacity) {
    SplittableRandom random = new SplittableRandom(2);
    List<Sample> samples = new ArrayList<>();
    for (List<Point> points : inputs) {
      Sample sample = new Sample(samples.size(), capacity);
      points.forEach(point -> sample.offer(random, () -> point));
      samples.add(sample);
    }
    return samples;
  }

  /** The first input is routed by two tasks, whose boxes are merged. */
  private static List<List<Route>> route(Routing routing, List<List<Point>> inputs) {
    SplittableRandom random = new SplittableRandom(3);
    List<ZoneMaps> halves = List.of(new ZoneMaps(), new ZoneMaps());
    List<Route> first = inputs.get(0).stream().map(Route::new).toList();
    first.forEach(
        route -> routing.route(0, route.point, halves.get(random.nextInt(2)), random, route));
    ZoneMaps merged = new ZoneMaps();
    halves.forEach(merged::addAll);
    List<Route> second = inputs.get(1).stream().map(Route::new).toList();
    second.forEach(route -> routing.route(1, route.point, merged, random, route));
    return List.of(first, second);
  }

  private record Route(Point point, List<Integer> sent, List<Integer> totalled)
      implements Routing.Cells {
    Route(Point point) {
      this(point, new ArrayList<>(), new ArrayList<>());
    }

    @Override
    public void send(int cell) {
      sent.add(cell);
    }

    @Override
    public void addToTotal(int cell) {
      totalled.add(cell);
    }
  }
}
