// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import dev.faqai.runtime.column.IntList;
import dev.faqai.runtime.column.RadixSort;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import java.util.Arrays;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The distinct prefixes of a relation's tuples over some variables. The children of node {@code n}
 * at depth {@code d} are the nodes from {@code starts[d][n]} to {@code starts[d][n + 1]} at the
 * next depth, and their codes ascend. The root is node 0.
 *
 * @param leaves the deepest node of each row, or null if there is no variable
 */
record Trie(int[][] starts, int[][] codes, int @Nullable [] leaves, int leafCount) {
  static Trie of(Execution execution, Tuples tuples, int[] variables) {
    int[][] starts = new int[variables.length][];
    int[][] codes = new int[variables.length][];
    int[] nodes = null;
    int nodeCount = 1;
    for (int depth = 0; depth < variables.length; depth++) {
      long[] column = Arrays.stream(tuples.column(variables[depth])).asLongStream().toArray();
      RadixSort.Sorted sorted = RadixSort.sort(execution, nodes, nodeCount, column, tuples.size());
      int[] rowStarts = sorted.groups().starts();
      IntList children = new IntList();
      nodes = new int[tuples.size()];
      starts[depth] = new int[nodeCount + 1];
      for (int node = 0; node < nodeCount; node++) {
        for (int i = rowStarts[node]; i < rowStarts[node + 1]; i++) {
          if (i == rowStarts[node] || sorted.values()[i] != sorted.values()[i - 1]) {
            children.add((int) sorted.values()[i]);
          }
          nodes[sorted.groups().rows()[i]] = children.size() - 1;
        }
        starts[depth][node + 1] = children.size();
      }
      codes[depth] = children.toArray();
      nodeCount = children.size();
    }
    return new Trie(starts, codes, nodes, nodeCount);
  }
}
