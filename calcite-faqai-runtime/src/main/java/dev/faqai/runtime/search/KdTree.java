// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.search;

import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.IntList;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Sides;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.List;

/**
 * A kd-tree for each key, over sides of inequalities. A query gives an upper limit for each side;
 * it takes O(n^(1 - 1/d)) time in d dimensions, plus the points reported. Building takes n log n
 * time and linear memory. Queries may run on several threads.
 */
final class KdTree {
  private static final int LEAF_POINTS = 16;

  private final int[] starts;
  private final int[] rows;
  private final int[] roots;
  private final int sideCount;
  private final int[] axisOfSide;
  private final int[] signs;
  private final long[][] axes;
  // By node and axis. A node's left child follows it; its right child follows that subtree.
  private final long[] least;
  private final long[] greatest;

  KdTree(Execution execution, Groups groups, List<Sides.Side> sides) {
    starts = groups.starts();
    rows = groups.rows().clone();
    sideCount = sides.size();
    List<long[]> distinct = sides.stream().map(Sides.Side::values).distinct().toList();
    axisOfSide = sides.stream().mapToInt(side -> distinct.indexOf(side.values())).toArray();
    signs = sides.stream().mapToInt(Sides.Side::sign).toArray();
    axes =
        distinct.stream()
            .map(values -> Rows.gather(execution, values, rows))
            .toArray(long[][]::new);
    roots = new int[starts.length];
    for (int key = 0; key < groups.count(); key++) {
      roots[key + 1] = roots[key] + nodesFor(starts[key + 1] - starts[key]);
    }
    least = new long[Memory.arrayLength((long) roots[groups.count()] * axes.length)];
    greatest = new long[least.length];
    execution.forGroups(
        starts,
        (first, last) -> {
          for (int key = first; key < last; key++) {
            if (starts[key] < starts[key + 1]) {
              build(execution, roots[key], nodesOf(key), starts[key], starts[key + 1], 0);
            }
          }
        });
  }

  /** The size of the perfect tree whose leaves hold at most {@link #LEAF_POINTS} each. */
  private static int nodesFor(int points) {
    int leaves = (points + LEAF_POINTS - 1) / LEAF_POINTS;
    return leaves <= 1 ? leaves : 4 * Integer.highestOneBit(leaves - 1) - 1;
  }

  private int nodesOf(int key) {
    return roots[key + 1] - roots[key];
  }

  private void build(Execution execution, int node, int nodes, int from, int to, int axis) {
    for (int i = 0; i < axes.length; i++) {
      Extent extent = Extent.of(axes[i], from, to);
      least[node * axes.length + i] = extent.least();
      greatest[node * axes.length + i] = extent.greatest();
    }
    if (nodes > 1) {
      int middle = (from + to) >>> 1;
      int next = (axis + 1) % axes.length;
      selectMedian(axes[axis], from, to - 1, middle);
      execution.forEach(
          2,
          to - from,
          half ->
              build(
                  execution,
                  node + 1 + half * (nodes / 2),
                  nodes / 2,
                  half == 0 ? from : middle,
                  half == 0 ? middle : to,
                  next));
    }
  }

  /** Hoare's selection. Scrambled pivots keep ordered input from being its worst case. */
  private void selectMedian(long[] values, int first, int last, int middle) {
    int left = first;
    int right = last;
    for (long seed = first; left < right; ) {
      seed = seed * 6364136223846793005L + 1442695040888963407L;
      long pivot = values[left + (int) ((seed >>> 33) % (right - left + 1))];
      int i = left;
      int j = right;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (values[j] > pivot) {
          j--;
        }
        if (i <= j) {
          swap(i++, j--);
        }
      }
      if (j < middle) {
        left = i;
      }
      if (middle < i) {
        right = j;
      }
    }
  }

  private void swap(int i, int j) {
    int row = rows[i];
    rows[i] = rows[j];
    rows[j] = row;
    for (long[] values : axes) {
      long value = values[i];
      values[i] = values[j];
      values[j] = value;
    }
  }

  /** Appends the points of a key whose sides are all within their limits. */
  void report(int key, long[] limits, IntList matches) {
    visit(
        key,
        limits,
        (node, from, to) -> {
          for (int position = from; position < to; position++) {
            matches.add(rows[position]);
          }
        });
  }

  /** Sums, for each probe, the points that satisfy the constraints that this tree was built for. */
  Weights sum(
      Execution execution, List<Constraint> constraints, WeightSource source, Keyed probes) {
    execution.counters().countKernel("kd-tree");
    Weights weights = source.select(execution, rows, rows.length);
    Weights nodeSums = new Weights(weights.layout(), roots[roots.length - 1]);
    for (int key = 0; key < roots.length - 1; key++) {
      sumNodes(roots[key], nodesOf(key), starts[key], starts[key + 1], weights, nodeSums);
    }
    Weights sums = new Weights(weights.layout(), probes.size());
    execution.forBlocks(
        probes.size(),
        (from, to) -> {
          long[] limits = new long[sideCount];
          int[] probe = {from};
          Visitor adder =
              (node, first, end) ->
                  sums.add(probe[0], node < 0 ? weights : nodeSums, node < 0 ? first : node);
          for (; probe[0] < to; probe[0]++) {
            execution.checkCancelled();
            for (int side = 0; side < sideCount; side++) {
              limits[side] = constraints.get(side).limit(probe[0]);
            }
            visit(probes.key(probe[0]), limits, adder);
          }
        });
    return sums;
  }

  private static void sumNodes(
      int node, int nodes, int from, int to, Weights weights, Weights nodeSums) {
    if (nodes <= 1) {
      for (int position = from; position < to; position++) {
        nodeSums.add(node, weights, position);
      }
      return;
    }
    int middle = (from + to) >>> 1;
    sumNodes(node + 1, nodes / 2, from, middle, weights, nodeSums);
    sumNodes(node + 1 + nodes / 2, nodes / 2, middle, to, weights, nodeSums);
    nodeSums.add(node, nodeSums, node + 1);
    nodeSums.add(node, nodeSums, node + 1 + nodes / 2);
  }

  private void visit(int key, long[] limits, Visitor visitor) {
    if (key >= 0 && nodesOf(key) > 0) {
      visit(roots[key], nodesOf(key), starts[key], starts[key + 1], limits, visitor);
    }
  }

  private void visit(int node, int nodes, int from, int to, long[] limits, Visitor visitor) {
    boolean inside = true;
    for (int side = 0; side < sideCount; side++) {
      int slot = node * axes.length + axisOfSide[side];
      if ((signs[side] > 0 ? least[slot] : -greatest[slot]) > limits[side]) {
        return;
      }
      inside &= (signs[side] > 0 ? greatest[slot] : -least[slot]) <= limits[side];
    }
    if (inside) {
      visitor.accept(node, from, to);
    } else if (nodes > 1) {
      int middle = (from + to) >>> 1;
      visit(node + 1, nodes / 2, from, middle, limits, visitor);
      visit(node + 1 + nodes / 2, nodes / 2, middle, to, limits, visitor);
    } else {
      for (int position = from; position < to; position++) {
        int side = 0;
        while (side < sideCount && signs[side] * axes[axisOfSide[side]][position] <= limits[side]) {
          side++;
        }
        if (side == sideCount) {
          visitor.accept(-1, position, position + 1);
        }
      }
    }
  }

  /** Receives a whole node with its positions, or node -1 with a single position. */
  private interface Visitor {
    void accept(int node, int from, int to);
  }
}
