// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.exec.Tuning;
import dev.faqai.runtime.semiring.WeightSource;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JoinedTablesTest {
  @Test
  void theCountIsThatOfNestedLoopsWithRowsMergedOrNot() {
    for (int seed = 0; seed < 20; seed++) {
      RandomJoin join = new RandomJoin(seed, 1 + seed);
      assertThat(join.tables.count(join.execution)).isEqualTo(join.rows.size());
      assertThat(join.merged().count(join.execution)).isEqualTo(join.rows.size());
    }
  }

  @Test
  void mergingLeavesOneRowForEachCombinationOfValues() {
    // The last table has three terms, three values and two hot columns.
    assertThat(new RandomJoin(0, 40).merged().tables().get(2).size()).isBetween(2, 3 * 3 * 2);
  }

  @Test
  void aJoinIsListedOnlyIfItIsSmallOrOneTableIsRead() {
    RandomJoin small = new RandomJoin(0, 4);
    RandomJoin large = new RandomJoin(0, 40);
    assertThat(small.tables.index(small.execution, RandomJoin.ALL)).isInstanceOf(PlainPass.class);
    assertThat(large.tables.index(large.execution, 0b100)).isInstanceOf(PlainPass.class);
    JoinSums sums = large.tables.index(large.execution, RandomJoin.ALL);
    assertThat(sums).isInstanceOf(BagPair.class);
    for (int table = 0; table < 3; table++) {
      double[] degrees = new double[40];
      for (int[] row : large.rows) {
        degrees[row[table]]++;
      }
      assertThat(sums.degrees(table)).containsExactly(degrees);
    }
  }

  @Test
  void aCountIsExactUpToTheLimitAndThenRefused() {
    Execution execution = Execution.of(1, Tuning.DEFAULT);
    assertThat(crossProduct(6).count(execution)).isEqualTo(1L << 60);
    assertThatThrownBy(() -> crossProduct(7).count(execution))
        .isInstanceOf(FaqAiException.class)
        .hasMessageContaining(BigInteger.TWO.pow(70) + " rows");
  }

  private static JoinedTables crossProduct(int tables) {
    return new JoinedTables(
        IntStream.range(0, tables)
            .mapToObj(table -> Tuples.of(1024).withIdentifier(table, null, 1024))
            .map(tuples -> new Factor(tuples, WeightSource.ones(JoinedTables.COUNT)))
            .toList(),
        List.of());
  }
}
