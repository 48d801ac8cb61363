// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.planner.query.Limits;
import dev.faqai.runtime.engine.plan.Variant;
import dev.faqai.support.Queries;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariantsTest {
  private static List<Variant> of(String from) {
    return Queries.operator("SELECT COUNT(*) FROM " + from).translation().plan().variants();
  }

  @ParameterizedTest
  @CsvSource({"INNER, 0", "LEFT, 0 2", "RIGHT, 0 1", "FULL, 0 2 1"})
  void anOuterJoinAddsAVariantThatPadsEachNullableSide(String type, String padded) {
    assertThat(of("a " + type + " JOIN b ON a.x < b.x").stream().map(one -> "" + one.padded()))
        .containsExactlyInAnyOrder(padded.split(" "));
  }

  @Test
  void paddedRowsAreThoseThatALookupFindsNoMatchFor() {
    List<Variant> variants = of("a LEFT JOIN b ON a.x < b.x");
    Variant.Requirement unmatched = variants.get(1).requirements().get(0);
    assertThat(variants.get(1).conjuncts()).isEmpty();
    assertThat(unmatched.matched()).isFalse();
    assertThat(unmatched.lookup().input()).isZero();
    assertThat(unmatched.lookup().others())
        .containsExactly(new Variant(0b10, 0, variants.get(0).conjuncts(), List.of()));
  }

  @Test
  void aConditionThatRejectsNullsDropsThePadding() {
    String join = "a LEFT JOIN b ON a.x < b.x WHERE ";
    assertThat(of(join + "a.y < b.y")).extracting(Variant::padded).containsExactly(0L);
    assertThat(of(join + "a.y < b.y OR a.k = 1")).hasSize(2);
  }

  @Test
  void anOperatorTakesNoMoreOuterJoinsThanTheLimitAllows() {
    assertThat(of(star(6))).hasSize(Limits.VARIANTS);
    assertThat(of(star(7))).hasSizeLessThanOrEqualTo(Limits.VARIANTS);
  }

  private static String star(int joins) {
    return IntStream.range(0, joins)
        .mapToObj(i -> " LEFT JOIN b t%s ON a.x < t%s.x".formatted(i, i))
        .collect(Collectors.joining("", "a", ""));
  }
}
