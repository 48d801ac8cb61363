// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrieTest {
  @Test
  void thePathsAreTheDistinctTuplesInOrderAndEachRowKnowsItsLeaf() {
    Random random = new Random(1);
    int[] variables = {2, 0, 1};
    Supplier<int[]> codes = () -> random.ints(80, 0, 4).toArray();
    Tuples tuples =
        Tuples.of(80).with(0, codes.get(), 4).with(1, codes.get(), 4).with(2, codes.get(), 4);
    Trie trie = Trie.of(Execution.of(1, Tuning.DEFAULT), tuples, variables);

    List<String> paths = List.of("");
    for (int depth = 0; depth < variables.length; depth++) {
      List<String> longer = new ArrayList<>();
      for (int node = 0; node < paths.size(); node++) {
        for (int child = trie.starts()[depth][node];
            child < trie.starts()[depth][node + 1];
            child++) {
          longer.add(paths.get(node) + trie.codes()[depth][child]);
        }
      }
      paths = longer;
    }
    List<String> rows =
        IntStream.range(0, 80)
            .mapToObj(row -> "" + tuples.code(2, row) + tuples.code(0, row) + tuples.code(1, row))
            .toList();
    assertThat(paths)
        .hasSize(trie.leafCount())
        .isEqualTo(rows.stream().distinct().sorted().toList());
    assertThat(Arrays.stream(trie.leaves()).mapToObj(paths::get)).isEqualTo(rows);
  }
}
