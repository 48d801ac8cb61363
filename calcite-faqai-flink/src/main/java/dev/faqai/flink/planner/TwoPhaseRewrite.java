// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.flink.operator.Expression;
import dev.faqai.flink.operator.JoinSpec;
import dev.faqai.flink.operator.Locator;
import dev.faqai.planner.distribute.Distribution;
import dev.faqai.planner.distribute.PartialAggregates;
import dev.faqai.planner.distribute.QueryBody;
import dev.faqai.planner.distribute.TotalsRewrite;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.planner.translate.Translation;
import dev.faqai.rel.FaqAi;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.route.Merge;
import dev.faqai.runtime.engine.route.Scheme;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.externalize.RelWriterImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.flink.table.planner.calcite.FlinkTypeFactory;
import org.apache.flink.table.planner.utils.ShortcutUtils;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Turns an operator into what Flink can distribute.
 *
 * <pre>{@code
 * LogicalFaqAi(keys=[g], calls=[AVG(w)])       LogicalProject(g, ExactResult(total, count))
 *   A                                      =>    LogicalAggregate(group=[g], SUM(total), $SUM0(count))
 *   B                                              DistributedFaqAi(keys=[g], calls=[SUM(w), COUNT(w)])
 *                                                    A
 *                                                    B, with the fields of its totals
 * }</pre>
 *
 * <p>Each row of the join is in exactly one task, so the tasks' partial results add up.
 */
final class TwoPhaseRewrite {
  private TwoPhaseRewrite() {}

  static RelNode of(FaqAi operator) {
    RelOptCluster cluster = operator.getCluster();
    RexBuilder rexBuilder = cluster.getRexBuilder();
    JoinQuery query = operator.query().map(expression -> withoutOffsets(rexBuilder, expression));
    Translation whole = Translation.of(rexBuilder, operator.getInputs(), query);
    Distribution distribution = new Distribution(whole);
    PartialAggregates partials =
        new PartialAggregates(operator, query, new FlinkFunctions(cluster));

    QueryBody body = new QueryBody(operator.getInputs(), partials.query());
    Scheme scheme = distribution.scheme();
    Scheme.Cut cut = scheme.cut();
    List<Merge> merges = List.of();
    if (cut != null && cut.totals()) {
      TotalsRewrite totals = new TotalsRewrite(body, 1 - cut.input());
      body = totals.body();
      merges = totals.merges();
    }
    QueryBody routed = body.withCells(cut != null);
    Translation translation = Translation.of(rexBuilder, routed.inputs(), routed.query());
    ExpressionCompiler compiler = new ExpressionCompiler(cluster);
    RelDataType rowType = partials.rowType();
    JoinSpec join =
        new JoinSpec(
            translation.plan(),
            compiler.compileAll(translation.expressions(), new Fields(routed.inputs())),
            routed.inputs().stream()
                .map(input -> FlinkTypeFactory.toLogicalRowType(input.getRowType()))
                .toList(),
            FlinkTypeFactory.toLogicalRowType(rowType),
            partials.totals(),
            Options.settings(ShortcutUtils.unwrapTableConfig(operator)));
    Fields inputFields = new Fields(operator.getInputs());
    List<Locator> locators =
        locators(
            distribution,
            operator.getInputs().size(),
            term -> compiler.compile(whole.expressions().get(term.id()), inputFields));
    OperatorSpec spec =
        new OperatorSpec(join, rowType, scheme, locators, merges, describe(operator, distribution));
    return partials.merge(
        new DistributedFaqAi(cluster.traitSetOf(Convention.NONE), body.inputs(), spec));
  }

  private static List<Locator> locators(
      Distribution distribution, int inputs, Function<Scalar, Expression> compile) {
    List<Locator> locators = new ArrayList<>();
    for (int input = 0; input < inputs; input++) {
      List<Locator.Compared> compared = new ArrayList<>();
      for (Formula.Less less : distribution.comparisons()) {
        compared.add(
            new Locator.Compared(
                compile.apply(Distribution.termOf(less, input)),
                less.leaves().anyMatch(term -> term.type().kind() == ValueType.Kind.DECIMAL)));
      }
      locators.add(new Locator(distribution.keyOf(input).stream().map(compile).toList(), compared));
    }
    return locators;
  }

  /**
   * The executor would add an interval to a timestamp by itself, in milliseconds, but ours are
   * codes. A cast to the same type leaves the sum to Flink's code.
   */
  private static RexNode withoutOffsets(RexBuilder rexBuilder, RexNode expression) {
    return expression.accept(
        RexNodes.replacing(
            RexCall.class,
            call ->
                SqlTypeUtil.isTimestamp(call.getType())
                        && (call.isA(SqlKind.PLUS) || call.isA(SqlKind.MINUS))
                    ? rexBuilder.makeAbstractCast(call.getType(), call, false)
                    : call));
  }

  /** These also tell operators apart when Flink reuses parts of a plan. */
  private static Map<String, Object> describe(FaqAi operator, Distribution distribution) {
    Map<String, Object> terms = new LinkedHashMap<>();
    operator.explainTerms(
        new RelWriterImpl(new PrintWriter(Writer.nullWriter())) {
          @Override
          public RelWriter item(String name, @Nullable Object value) {
            if (value != null && !(value instanceof RelNode)) {
              terms.put(name, value);
            }
            return this;
          }
        });
    terms.put("distribution", distribution.describe());
    return terms;
  }
}
