// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.plan.PartialResult;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A total refuses a row rather than lose anything. */
class TotalTest {
  private static final Object[] KEY = {1};
  private static final List<Merge> MERGES =
      List.of(new Merge(0, PartialResult.MIN), new Merge(1, PartialResult.SUM));

  @Test
  void skipsNulls() {
    Total total = new Total(KEY, new Object[] {null, 2L}, MERGES);
    assertThat(total.add(KEY, new Object[] {"b", null})).isTrue();
    assertThat(total.add(KEY, new Object[] {"a", 3L})).isTrue();
    assertThat(total.row()).containsExactly("a", 5L);
  }

  @Test
  void refusesAnotherKeyWithTheSameHash() {
    assertThat(
            new Total(KEY, new Object[] {"a", 1L}, MERGES)
                .add(new Object[] {2}, new Object[] {"a", 1L}))
        .isFalse();
  }

  @Test
  void refusesASumThatOverflows() {
    for (Object huge :
        List.of(Long.MAX_VALUE, Long.MIN_VALUE, Double.MAX_VALUE, new BigDecimal("9".repeat(38)))) {
      Total total = new Total(KEY, new Object[] {"b", huge}, MERGES);
      assertThat(total.add(KEY, new Object[] {"a", huge})).isFalse();
      assertThat(total.row()).containsExactly("b", huge);
    }
  }
}
