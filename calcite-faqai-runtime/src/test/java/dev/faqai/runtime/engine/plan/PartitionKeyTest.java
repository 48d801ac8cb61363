// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.equal;
import static dev.faqai.runtime.engine.TestPlans.failing;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.inner;
import static dev.faqai.runtime.engine.TestPlans.plan;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.TestPlans;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PartitionKeyTest {
  @Test
  void allColumnsThatTheSameInputsShareMakeOneKey() {
    assertThat(keys(0b11, same(0, 1, INTEGER), same(1, 0, TEXT)))
        .containsExactly(
            new PartitionKey(
                Map.of(
                    0,
                    List.of(field(0, INTEGER), field(0, TEXT)),
                    1,
                    List.of(field(1, INTEGER), field(1, TEXT))),
                false));
  }

  @Test
  void theWidestKeyComesFirstAndNoInputHasTwo() {
    assertThat(
            keys(
                0b11111,
                same(3, 4, TEXT),
                same(2, 3, BIGINT),
                same(0, 1, INTEGER),
                same(1, 2, INTEGER)))
        .map(PartitionKey::inputs)
        .containsExactly(0b00111L, 0b11000L);
  }

  @Test
  void aKeyNeedsTwoOfTheGivenInputsAndMayPassThroughAnother() {
    assertThat(keys(0b101, same(0, 1, INTEGER), same(1, 2, INTEGER)))
        .map(PartitionKey::inputs)
        .containsExactly(0b101L);
    assertThat(keys(0b101, same(0, 1, INTEGER), same(1, 2, TEXT))).isEmpty();
  }

  @Test
  void anEqualityInADisjunctionIsNoKey() {
    assertThat(keys(0b11, Formula.or(same(0, 1, INTEGER), same(0, 1, TEXT)))).isEmpty();
  }

  @Test
  void onlyACastThatCannotFailIsLookedThrough() {
    Scalar widened = TestPlans.offset(BIGINT, field(1, INTEGER), 0);
    Scalar shifted = TestPlans.offset(BIGINT, field(1, INTEGER), 1);
    assertThat(Stream.of(widened, failing(widened), shifted))
        .map(
            term ->
                keys(0b111, same(0, 1, INTEGER), equal(term, field(2, BIGINT))).get(0).inputs()
                    == 0b111)
        .containsExactly(true, false, false);
  }

  @Test
  void nullsMatchIfTheyDoInAnyColumn() {
    Formula notDistinct = new Formula.Equal(field(0, TEXT), field(1, TEXT), true, null);
    assertThat(keys(0b11, same(0, 1, INTEGER), notDistinct))
        .map(PartitionKey::nullsMatch)
        .containsExactly(true);
  }

  @Test
  void aVariantTiesOnlyTheInputsThatItEquates() {
    PartitionKey key = keys(0b111, same(0, 1, INTEGER), same(1, 2, INTEGER)).get(0);
    assertThat(key.tiedIn(inner(0b111, same(0, 2, INTEGER), same(0, 1, TEXT))))
        .containsExactlyInAnyOrder(0b101L, 0b010L);
  }

  private static Formula same(int left, int right, ValueType type) {
    return equal(field(left, type), field(right, type));
  }

  private static List<PartitionKey> keys(long inputs, Formula... conditions) {
    return PartitionKey.of(
        plan(Output.GROUPS, List.of(inner(0b11111, conditions)), List.of()), inputs);
  }
}
