// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.QueryHypergraphs;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.plan.Variant;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;

/**
 * An operator's query as a plan for the executor.
 *
 * @param expressions by id, the expression of each of the plan's scalars
 */
@API(status = API.Status.INTERNAL)
public record Translation(
    QueryPlan plan, List<RexNode> expressions, QueryHypergraphs hypergraphs, Names names) {
  /** Throws {@link Declined} if the query is beyond the executor. */
  public static Translation of(RexBuilder rexBuilder, List<RelNode> inputs, JoinQuery query) {
    Fields fields = new Fields(inputs);
    Names names = new Names(rexBuilder, inputs);
    Translator translator = new Translator(rexBuilder, fields);
    List<Variant> variants = new Variants(fields, translator::conjunct).of(query.tree());
    List<AggregateSpec> aggregates =
        query.calls().stream()
            .map(call -> translator.aggregate(call, call.toString(names::of)))
            .toList();
    List<List<ValueType>> types =
        inputs.stream().map(input -> ValueTypes.ofFields(input.getRowType())).toList();
    List<Scalar> keys = query.keys().stream().map(translator::key).toList();
    QueryPlan plan =
        new QueryPlan(types, variants, query.output(), keys, query.groupingSets(), aggregates);
    checkVariables(plan);
    return new Translation(
        plan, List.copyOf(translator.expressions()), new QueryHypergraphs(plan), names);
  }

  private static void checkVariables(QueryPlan plan) {
    long keys = plan.atoms().filter(Formula.Equal.class::isInstance).distinct().count();
    long coded =
        Scalar.inputsOf(plan.keys())
            | Variables.union(plan.aggregates(), one -> Scalar.inputsOf(one.arguments()));
    if (plan.inputs().size() + keys + Long.bitCount(coded) > Variables.LIMIT) {
      throw new Declined(
          "its tables, equalities and grouped or aggregated tables number more than "
              + Variables.LIMIT
              + " together");
    }
  }

  /** Returns a scalar as the user would write it. */
  public String text(Scalar scalar) {
    return names.of(expressions.get(scalar.id()));
  }
}
