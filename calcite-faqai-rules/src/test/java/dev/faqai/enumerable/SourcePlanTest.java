// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.runtime.engine.load.Source;
import dev.faqai.support.Queries;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SourcePlanTest {
  private static List<Source.Use> uses(String from) {
    return new SourcePlan(
            Queries.operator("SELECT COUNT(*) FROM " + from + " WHERE l.x < r.y"), Map.of())
        .uses();
  }

  @Test
  void aSelfJoinReadsItsTableOnce() {
    assertThat(uses("a l, a r")).extracting(Source.Use::source).containsExactly(0, 0);
  }

  @Test
  void otherTablesAndWhatIsMoreThanAScanAreReadApart() {
    String some = "(SELECT x, y FROM a LIMIT 3)";
    assertThat(uses("a l, b r")).extracting(Source.Use::source).containsExactly(0, 1);
    assertThat(uses(some + " l, " + some + " r"))
        .extracting(Source.Use::source)
        .containsExactly(0, 1);
  }
}
