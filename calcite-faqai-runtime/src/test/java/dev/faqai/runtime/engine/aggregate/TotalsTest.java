// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static dev.faqai.runtime.engine.TestPlans.decimal;
import static dev.faqai.runtime.engine.TestPlans.execution;
import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.Weights;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TotalsTest {
  private static final int GROUPS = 3;

  /** Of different units, and large enough to overflow a long. */
  private static final List<Object> VALUES =
      List.of(
          0L,
          3L,
          -3L,
          Long.MAX_VALUE,
          Long.MIN_VALUE,
          0.5,
          -0.1,
          1e30,
          new BigDecimal("0.25"),
          new BigDecimal("-7E+3"));

  private final Random random = new Random(1);

  @Test
  void everyWayOfAddingIsExactWhicheverUnitCameFirst() {
    for (int trial = 0; trial < 100; trial++) {
      Totals totals = totals();
      assertTotals(totals, addSome(totals));
    }
  }

  @Test
  void aSavedTotalOutlastsItsGroupAndMovesToOthersOnceItHasLeftTheUnit() {
    for (int trial = 0; trial < 50; trial++) {
      Totals totals = totals();
      BigDecimal[] sums = addSome(totals);
      Object[] row = new Object[GROUPS * Totals.STATE_TYPES.size()];
      IntStream.range(0, GROUPS).forEach(group -> totals.save(group, row, 2 * group));
      totals.resize(0);
      totals.resize(GROUPS);
      IntStream.range(0, GROUPS).forEach(group -> totals.merge(group, row, 2 * group));
      assertTotals(totals, sums);

      Totals other = totals();
      BigDecimal[] both = addSome(other);
      for (int group = 0; group < GROUPS; group++) {
        totals.leaveUnit(group);
        totals.save(group, row, 0);
        other.merge(group, row, 0);
        both[group] = both[group].add(sums[group]);
      }
      assertTotals(other, both);
    }
  }

  @Test
  void integersStayInALongUntilItOverflows() {
    Totals totals = totals();
    totals.add(0, Long.MAX_VALUE / 7, 7);
    assertThat(totals.isLong(0)).isTrue();
    assertThat(totals.getLong(0)).isEqualTo(Long.MAX_VALUE);
    totals.add(0, 1, 1);
    assertThat(totals.isLong(0)).isFalse();
    assertThat(totals.getDouble(0)).isEqualTo(0x1p63);
  }

  private static Totals totals() {
    Totals totals = new Totals();
    totals.resize(GROUPS);
    return totals;
  }

  private BigDecimal[] addSome(Totals totals) {
    BigDecimal[] sums = Collections.nCopies(GROUPS, BigDecimal.ZERO).toArray(BigDecimal[]::new);
    Layout layout = new Layout(List.of(Lane.of(Lane.Kind.SUM)));
    for (int i = random.nextInt(12); i > 0; i--) {
      int group = random.nextInt(GROUPS);
      Object value = VALUES.get(random.nextInt(VALUES.size()));
      long count = random.nextBoolean() ? 1 : random.nextLong() >> random.nextInt(Long.SIZE);
      if (value instanceof Long whole && random.nextBoolean()) {
        totals.add(group, whole, count);
      } else if (count == 1) {
        totals.add(group, ExactNumber.ofValue(value));
      } else {
        Weights lane =
            new LaneColumns(layout).times(0, new long[] {count}, 1).select(execution(), null, 1);
        totals.add(lane, 0, new int[] {group}, ExactNumber.ofValue(value));
      }
      sums[group] = sums[group].add(decimal(value).multiply(decimal(count)));
    }
    return sums;
  }

  private static void assertTotals(Totals totals, BigDecimal[] sums) {
    for (int group = 0; group < GROUPS; group++) {
      assertThat(totals.get(group).toDecimal()).isEqualByComparingTo(sums[group]);
      assertThat(totals.getDecimal(group)).isEqualByComparingTo(sums[group]);
      assertThat(totals.getDouble(group)).isEqualTo(Double.parseDouble(sums[group].toString()));
      assertThat(totals.isZero(group)).isEqualTo(sums[group].signum() == 0);
    }
  }
}
