// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.distribute;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.route.Scheme;
import dev.faqai.support.Queries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistributionTest {
  private static Scheme scheme(String sql) {
    return new Distribution(Queries.operator(sql).translation()).scheme();
  }

  @Test
  void pointsAreCutRatherThanIntervals() {
    Scheme.Cut cut = scheme("SELECT COUNT(*) FROM a, b WHERE a.x <= b.x AND b.x < a.y").cut();
    assertThat(cut.input()).isOne();
    assertThat(cut.comparisons())
        .containsExactlyInAnyOrder(
            new Scheme.Comparison(false, false), new Scheme.Comparison(true, true));
  }

  @Test
  void onlyTheKeptSideOfAnOuterJoinMayBeSplit() {
    Scheme scheme = scheme("SELECT COUNT(*) FROM a LEFT JOIN b ON a.k = b.k AND a.x < b.x");
    assertThat(scheme.linear()).isEqualTo(0b01);
    assertThat(scheme.keyed()).isEqualTo(0b11);
    assertThat(scheme.cut().input()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "SUM(b.v) | TRUE | true",
        "SUM(a.v * b.v) | TRUE | false",
        "COUNT(*) | a.y * b.y < 9 | false"
      })
  void totalsNeedCallsAndConditionsThatTellNoRowsApart(String call, String more, boolean totals) {
    assertThat(scheme("SELECT " + call + " FROM a, b WHERE a.x < b.x AND " + more).cut().totals())
        .isEqualTo(totals);
  }

  @Test
  void threeInputsHaveNoCut() {
    assertThat(scheme("SELECT COUNT(*) FROM a, b, c WHERE a.x < b.x AND b.x < c.x").cut()).isNull();
  }
}
