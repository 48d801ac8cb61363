// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import java.util.List;

/**
 * Where a cursor stands.
 *
 * @param binding the code of each variable
 * @param rows the row of each relation
 * @param nodes for each relation, the node reached at each depth of its trie
 */
record JoinState(int[] binding, int[] rows, int[][] nodes) {
  static JoinState of(List<Tuples> relations) {
    return new JoinState(
        new int[Variables.LIMIT],
        new int[relations.size()],
        relations.stream()
            .map(relation -> new int[Long.bitCount(relation.variables()) + 1])
            .toArray(int[][]::new));
  }
}
