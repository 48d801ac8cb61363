// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.junit.jupiter.api.Test;

class LimitsTest {
  @Test
  void anExpressionIsDeclinedOnlyPastTheLimit() {
    RexNode fits = withNodes(Limits.EXPRESSION_NODES);
    assertThat(Limits.checkSize(fits)).isSameAs(fits);
    assertThatThrownBy(() -> Limits.checkSize(withNodes(Limits.EXPRESSION_NODES + 1)))
        .isInstanceOf(Declined.class);
  }

  @Test
  void aJoinIsDeclinedOnlyPastTheLimit() {
    Limits.checkTables(Limits.TABLES);
    assertThatThrownBy(() -> Limits.checkTables(Limits.TABLES + 1)).isInstanceOf(Declined.class);
  }

  private static RexNode withNodes(int count) {
    RexBuilder rex = new RexBuilder(new JavaTypeFactoryImpl());
    return rex.makeCall(
        SqlStdOperatorTable.AND, Collections.nCopies(count - 1, rex.makeLiteral(true)));
  }
}
