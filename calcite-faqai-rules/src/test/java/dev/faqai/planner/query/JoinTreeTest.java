// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.support.Queries;
import java.util.List;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JoinTreeTest {
  private static final RexNode ON = Queries.expression("a.x < b.x");
  private static final RexNode WHERE = Queries.expression("b.x < c.x");

  private static JoinTree.Joined join(JoinRelType type) {
    return new JoinTree.Joined(type, new JoinTree.Leaf(0), new JoinTree.Leaf(1), List.of(ON));
  }

  @ParameterizedTest
  @CsvSource({
    "INNER, 0, false",
    "LEFT, 2, true",
    "RIGHT, 1, false",
    "FULL, 3, true",
    "SEMI, 0, true",
    "ANTI, 0, true"
  })
  void theTypeDecidesWhatIsPaddedAndLookedUp(JoinRelType type, long nullable, boolean looksUp) {
    JoinTree above =
        new JoinTree.Joined(JoinRelType.INNER, join(type), new JoinTree.Leaf(2), List.of());
    assertThat(above.nullable()).isEqualTo(nullable);
    assertThat(join(type).looksUpLeft()).isEqualTo(looksUp);
  }

  @Test
  void mappingReachesEveryConditionAndShiftsEveryInput() {
    JoinTree mapped =
        JoinTree.Where.of(join(JoinRelType.LEFT), List.of(WHERE))
            .map(one -> one.equals(ON) ? WHERE : ON, 2);
    assertThat(mapped.conditions()).containsExactly(WHERE, ON);
    assertThat(mapped.inputs()).isEqualTo(0b1100);
  }
}
