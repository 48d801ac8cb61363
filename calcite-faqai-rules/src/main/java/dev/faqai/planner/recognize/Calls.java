// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.runtime.engine.aggregate.Aggregates;
import dev.faqai.runtime.engine.plan.AggregateFunction;
import dev.faqai.runtime.engine.plan.AggregateKind;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;

/** Inlines the arguments of aggregate calls. */
final class Calls {
  private Calls() {}

  /** Throws {@link Declined} for a function that no semiring of ours computes. */
  static Call of(AggregateCall call, List<RexNode> row) {
    List<RexNode> arguments = call.getArgList().stream().map(row::get).toList();
    AggregateFunction function =
        Aggregates.named(call.getAggregation().getKind().name()).orElse(null);
    boolean distinct = call.isDistinct() && function != null && !function.isIdempotent();
    if (function == null
        || call.distinctKeys != null
        || !call.rexList.isEmpty()
        || !function.accepts(
            arguments.stream().map(argument -> ValueTypes.of(argument.getType())).toList(),
            ValueTypes.of(call.getType()))
        || (distinct
            && !arguments.stream().map(RexNode::getType).allMatch(ValueTypes::isHashable))) {
      throw new Declined(
          call.getAggregation().getName()
              + " of these arguments is not a semiring aggregate, so it runs on the rows of the"
              + " join");
    }
    return new Call(
        function,
        distinct,
        arguments,
        call.hasFilter() ? conjuncts(row.get(call.filterArg)) : List.of(),
        call.getType());
  }

  private static List<RexNode> conjuncts(RexNode filter) {
    return RelOptUtil.conjunctions(
        filter.isA(SqlKind.IS_TRUE) ? ((RexCall) filter).getOperands().get(0) : filter);
  }

  static Call exists(RelDataTypeFactory typeFactory, List<RexNode> filter) {
    return new Call(
        Aggregates.of(AggregateKind.EXISTS),
        false,
        List.of(),
        filter,
        typeFactory.createSqlType(SqlTypeName.BOOLEAN));
  }
}
