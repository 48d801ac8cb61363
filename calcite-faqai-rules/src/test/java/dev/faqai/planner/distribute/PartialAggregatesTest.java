// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.distribute;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.planner.query.JoinQuery;
import dev.faqai.rel.FaqAi;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.route.Limbs;
import dev.faqai.support.Queries;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.junit.jupiter.api.Test;

class PartialAggregatesTest {
  /** Stands in for a host's functions, which are only placed here and never called. */
  private static final PartialAggregates.Functions FUNCTIONS =
      new PartialAggregates.Functions() {
        @Override
        public SqlOperator exactResult(String aggregate, ValueType type, Limbs total) {
          return SqlStdOperatorTable.COALESCE;
        }

        @Override
        public SqlAggFunction mergeOfStates(AggregateSpec aggregate) {
          return SqlStdOperatorTable.SINGLE_VALUE;
        }

        @Override
        public SqlOperator resultOfState(AggregateSpec aggregate, RelDataType type) {
          return SqlStdOperatorTable.COALESCE;
        }
      };

  private static FaqAi operator(String calls) {
    return Queries.operator(
        "SELECT a.k, " + calls + " FROM a, b WHERE a.x < b.x GROUP BY ROLLUP (a.k)");
  }

  @Test
  void tasksGroupByAllKeysAndComputeEachPartOnce() {
    FaqAi operator = operator("SUM(b.v), AVG(b.v), COUNT(b.v), MIN(b.v)");
    JoinQuery task = new PartialAggregates(operator, operator.query(), FUNCTIONS).query();
    assertThat(task.groupingSets()).containsExactly(List.of(0));
    assertThat(task.calls().stream().map(PartialAggregates::resultOf))
        .containsExactly(PartialResult.SUM, PartialResult.COUNT, PartialResult.MIN);
  }

  @Test
  void exactTotalsHaveLimbsForTheLargestJoin() {
    FaqAi operator = operator("COUNT(*), SUM(b.f), SUM(b.d)");
    // Two inputs give 64 bits of rows, and eight digits take 27 more.
    assertThat(new PartialAggregates(operator, operator.query(), FUNCTIONS).totals())
        .containsExactly(new Limbs(1, 2, 0), new Limbs(3, 3, 2));
  }

  @Test
  void theMergeRestoresTheGroupingSetsAndTheRowType() {
    FaqAi operator = operator("COUNT(*), SUM(b.f), MAX(b.s)");
    PartialAggregates parts = new PartialAggregates(operator, operator.query(), FUNCTIONS);
    RelNode merged = parts.merge(LogicalValues.createEmpty(operator.getCluster(), parts.rowType()));
    Aggregate aggregate = (Aggregate) merged.getInput(0);
    assertThat(merged.getRowType()).isEqualTo(operator.getRowType());
    assertThat(aggregate.getGroupSets()).hasSize(2);
    assertThat(aggregate.getAggCallList())
        .extracting(call -> call.getAggregation().getKind())
        .containsExactly(SqlKind.SUM0, SqlKind.SUM0, SqlKind.SUM, SqlKind.MAX);
  }
}
