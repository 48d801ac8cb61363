// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import dev.faqai.runtime.column.Variables;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tasks as a grid with one axis for the key and one for each input. A row takes the place of
 * its hash on the key's axis and a random place on its input's axis, and is copied along the
 * others. Hashing, and broadcasting the small inputs, are grids with one long axis. The lengths are
 * the shares of Afrati and Ullman, <i>Optimizing Joins in a Map-Reduce Environment</i>.
 *
 * @param shares the length of each input's axis, and then of the key's
 * @param strides the step between cells along each axis
 * @param copies for each input, the offsets of a row's cells from its first
 */
record Grid(long keyed, int[] shares, int[] strides, int[][] copies) implements Routing {
  /** Only the largest inputs are split, which bounds the search for shares. */
  private static final int MAX_SPLIT_INPUTS = 4;

  /** Returns the grid that is all key. */
  static Grid hash(Scheme scheme, int tasks) {
    int[] shares = ones(scheme);
    shares[scheme.inputCount()] = tasks;
    return of(scheme.keyed(), shares);
  }

  /** Returns the grid in which a task gets the fewest rows, if the keys are spread evenly. */
  static Grid best(Scheme scheme, long keyed, double[] sizes, int tasks) {
    List<Integer> axes =
        Stream.concat(
                keyed == 0 ? Stream.empty() : Stream.of(sizes.length),
                Arrays.stream(Variables.list(scheme.linear()))
                    .boxed()
                    .sorted(Comparator.comparingDouble(input -> -sizes[input]))
                    .limit(MAX_SPLIT_INPUTS))
            .toList();
    return of(
        keyed,
        candidates(ones(scheme), axes, tasks)
            .min(Comparator.comparingDouble(shares -> load(keyed, sizes, shares)))
            .orElseThrow());
  }

  private static int[] ones(Scheme scheme) {
    return IntStream.rangeClosed(0, scheme.inputCount()).map(axis -> 1).toArray();
  }

  private static Stream<int[]> candidates(int[] shares, List<Integer> axes, int tasks) {
    if (axes.isEmpty()) {
      return Stream.of(shares);
    }
    return IntStream.rangeClosed(axes.size() == 1 ? tasks : 1, tasks)
        .boxed()
        .flatMap(
            share -> {
              int[] longer = shares.clone();
              longer[axes.get(0)] = share;
              return candidates(longer, axes.subList(1, axes.size()), tasks / share);
            });
  }

  private static double load(long keyed, double[] sizes, int[] shares) {
    return IntStream.range(0, sizes.length)
        .mapToDouble(
            input ->
                sizes[input]
                    / shares[input]
                    / (Variables.contains(keyed, input) ? shares[sizes.length] : 1))
        .sum();
  }

  private static Grid of(long keyed, int[] shares) {
    int keyAxis = shares.length - 1;
    int[] strides = new int[shares.length];
    int cells = 1;
    for (int axis = 0; axis < shares.length; axis++) {
      strides[axis] = cells;
      cells *= shares[axis];
    }
    int[][] copies = new int[keyAxis][];
    for (int input = 0; input < keyAxis; input++) {
      int own = input;
      copies[input] =
          IntStream.range(0, cells)
              .filter(cell -> cell / strides[own] % shares[own] == 0)
              .filter(cell -> !Variables.contains(keyed, own) || cell < strides[keyAxis])
              .toArray();
    }
    return new Grid(keyed, shares, strides, copies);
  }

  @Override
  public void route(int input, Point point, ZoneMaps boxes, SplittableRandom random, Cells cells) {
    int first = strides[input] * random.nextInt(shares[input]);
    if (Variables.contains(keyed, input)) {
      first += strides[copies.length] * Math.floorMod(point.hash(), shares[copies.length]);
    }
    for (int offset : copies[input]) {
      cells.send(first + offset);
    }
  }
}
