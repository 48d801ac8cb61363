// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.distribute;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.rel.FaqAi;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.route.Merge;
import dev.faqai.support.Queries;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.tools.RelBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rewrites of a body keep its rows. */
class QueryBodyTest {
  private static final String CALLS =
      "SELECT a.k, COUNT(*), COUNT(a.v), COUNT(b.v), SUM(a.n), SUM(b.n), MIN(a.v), MAX(b.v) FROM a"
          + " ";

  private static void check(String sql, UnaryOperator<QueryBody> rewrite) {
    FaqAi operator = Queries.operator(sql);
    QueryBody body = rewrite.apply(new QueryBody(operator.getInputs(), operator.query()));
    assertThat(
            Queries.rows(LogicalFaqAi.create(body.inputs(), body.query(), operator.getRowType())))
        .isEqualTo(Queries.HOST.stockRows(sql));
  }

  @ParameterizedTest
  @ValueSource(strings = {"JOIN", "LEFT JOIN"})
  void rowsInOneCellJoinAsBefore(String join) {
    check(CALLS + join + " b ON a.x < b.x GROUP BY a.k", body -> body.withCells(true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"JOIN", "LEFT JOIN"})
  void aTotalStandsForTheRowsThatJoinAlike(String join) {
    check(CALLS + join + " b ON a.x < b.x GROUP BY a.k", QueryBodyTest::withTotalsByX);
  }

  /** Merges the rows of b that have the same x. */
  private static QueryBody withTotalsByX(QueryBody original) {
    TotalsRewrite rewrite = new TotalsRewrite(original, 1);
    QueryBody body = rewrite.body();
    RelNode wide = body.inputs().get(1);
    int x = original.inputs().get(1).getRowType().getFieldNames().indexOf("x");
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(wide.getCluster(), null).push(wide);
    List<RelBuilder.AggCall> calls = new ArrayList<>();
    builder.fields().forEach(field -> calls.add(builder.min(field)));
    for (Merge merge : rewrite.merges()) {
      RexNode field = builder.field(merge.field());
      calls.set(
          merge.field(),
          merge.kind().isSum()
              ? builder.sum(field)
              : merge.kind() == PartialResult.MIN ? builder.min(field) : builder.max(field));
    }
    builder.aggregate(builder.groupKey(x), calls);
    builder.project(builder.fields().subList(1, calls.size() + 1));
    return new QueryBody(List.of(body.inputs().get(0), builder.build()), body.query());
  }
}
