// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.REAL;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.aggregate;
import static dev.faqai.runtime.engine.TestPlans.conjunct;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.inner;
import static dev.faqai.runtime.engine.TestPlans.leftJoin;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.plan;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.TestPlans;
import dev.faqai.runtime.engine.aggregate.Aggregates;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueryPlanTest {
  private static final Formula.Less ON = less(field(0, INTEGER), field(1, INTEGER));
  private static final List<Variant> JOIN = List.of(inner(0b11, ON));

  @Test
  void theAnswerIsLinearInTheInputsThatEveryVariantReads() {
    assertThat(linearInputs(Output.GROUPS, JOIN)).containsExactly(0, 1);
    assertThat(linearInputs(Output.GROUPS, leftJoin(ON))).containsExactly(0);
    assertThat(linearInputs(Output.ROWS, List.of(TestPlans.semiJoin(true, ON)))).containsExactly(0);
    assertThat(linearInputs(Output.PER_ROW, JOIN)).containsExactly(0);
  }

  @Test
  void atomsIncludeThoseOfLookupsAndFilters() {
    Formula.Atom flag = new Formula.IsTrue(field(0, BOOLEAN));
    AggregateSpec filtered =
        new AggregateSpec(
            "COUNT",
            Aggregates.of(AggregateKind.COUNT),
            BIGINT,
            false,
            List.of(),
            List.of(conjunct(flag)),
            null);
    QueryPlan plan =
        plan(
            Output.GROUPS,
            List.of(TestPlans.semiJoin(false, ON)),
            List.of(field(0, TEXT)),
            filtered,
            aggregate(AggregateKind.SUM, BIGINT, field(0, BIGINT)));
    assertThat(plan.atoms()).containsExactlyInAnyOrder(ON, flag);
    assertThat(plan.resultScalars())
        .containsOnly(field(0, TEXT), field(0, BIGINT), field(0, BOOLEAN));
  }

  @Test
  void rowsOfOneInputAreListedAloneAndOtherwiseAll() {
    List<Variant> three = List.of(inner(0b111));
    assertThat(plan(Output.ROWS, three, List.of(field(1, TEXT), field(1, REAL))).listedInputs())
        .isEqualTo(0b010);
    assertThat(plan(Output.ROWS, three, List.of(field(1, TEXT), field(2, REAL))).listedInputs())
        .isEqualTo(0b111);
  }

  @Test
  void onlyADistinctFieldOverARangeOfTwoInputsIsPartitionedBy() {
    AggregateSpec all = aggregate(AggregateKind.COUNT, BIGINT, field(0, TEXT));
    AggregateSpec distinct = TestPlans.distinct(all);
    assertThat(plan(Output.GROUPS, JOIN, List.of(), distinct).fieldToPartitionBy())
        .contains(field(0, TEXT).fields().get(0));
    assertThat(
            List.of(
                plan(Output.GROUPS, JOIN, List.of(), all),
                plan(Output.PER_ROW, JOIN, List.of(), distinct),
                plan(Output.GROUPS, leftJoin(ON), List.of(), distinct),
                plan(Output.GROUPS, List.of(inner(0b111, ON)), List.of(), distinct),
                plan(Output.GROUPS, List.of(inner(0b11)), List.of(), distinct)))
        .allSatisfy(plan -> assertThat(plan.fieldToPartitionBy()).isEmpty());
  }

  private static IntStream linearInputs(Output output, List<Variant> variants) {
    return IntStream.of(0, 1).filter(plan(output, variants, List.of())::isLinearIn);
  }
}
