// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.inner;
import static dev.faqai.runtime.engine.TestPlans.leftJoin;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.plan;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.TestPlans;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RelevanceTest {
  private static final Formula ON = less(field(0, INTEGER), field(1, INTEGER));

  @Test
  void anEmptyInputLeavesNothingOfAnInnerOrSemiJoin() {
    assertThat(byEmptyInputs(Output.GROUPS, List.of(inner(0b11, ON))))
        .containsExactly(0b11, 0, 0, 0);
    assertThat(byEmptyInputs(Output.ROWS, List.of(TestPlans.semiJoin(true, ON))))
        .containsExactly(0b11, 0, 0, 0);
  }

  @Test
  void anInputWhoseRowsNeedNoMatchOutlastsTheOther() {
    assertThat(byEmptyInputs(Output.GROUPS, leftJoin(ON))).containsExactly(0b11, 0, 0b01, 0);
    assertThat(byEmptyInputs(Output.ROWS, List.of(TestPlans.semiJoin(false, ON))))
        .containsExactly(0b11, 0, 0b01, 0);
    assertThat(byEmptyInputs(Output.PER_ROW, List.of(inner(0b11, ON))))
        .containsExactly(0b11, 0, 0b01, 0);
  }

  @Test
  void sharedLookupsAreVisitedOnceThoughThePathsDoubleAtEachLevel() {
    List<Variant> variants = List.of(inner(1L << 50));
    for (int input = 49; input >= 0; input--) {
      Variant.Requirement unmatched =
          new Variant.Requirement(new Variant.Lookup(input, variants), false);
      variants = Collections.nCopies(2, new Variant(1L << input, 0, List.of(), List.of(unmatched)));
    }
    QueryPlan plan = plan(Output.ROWS, variants, List.of());
    assertThat(plan.lookups()).hasSize(50);
    assertThat(Relevance.of(plan, 1L << 45)).isEqualTo((1L << 45) - 1);
  }

  /** What is relevant when no input is empty, the first, the second, and both. */
  private static long[] byEmptyInputs(Output output, List<Variant> variants) {
    return LongStream.range(0, 4)
        .map(empty -> Relevance.of(plan(output, variants, List.of()), empty))
        .toArray();
  }
}
