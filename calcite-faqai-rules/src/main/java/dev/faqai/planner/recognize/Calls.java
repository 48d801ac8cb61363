// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import com.google.common.base.Enums;
import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.ValueType;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Inlines the arguments of aggregate calls. */
final class Calls {
  private Calls() {}

  /** Throws {@link Declined} for a function that no semiring of ours computes. */
  static Call of(AggregateCall call, List<RexNode> row) {
    List<RexNode> arguments = call.getArgList().stream().map(row::get).toList();
    AggregateSpec.Kind kind = kindOf(call);
    boolean distinct = call.isDistinct() && kind != null && !kind.isIdempotent();
    if (kind == null
        || call.distinctKeys != null
        || !call.rexList.isEmpty()
        || !takes(
            kind,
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
        kind,
        distinct,
        arguments,
        call.hasFilter() ? conjuncts(row.get(call.filterArg)) : List.of(),
        call.getType());
  }

  private static List<RexNode> conjuncts(RexNode filter) {
    return RelOptUtil.conjunctions(
        filter.isA(SqlKind.IS_TRUE) ? ((RexCall) filter).getOperands().get(0) : filter);
  }

  private static AggregateSpec.@Nullable Kind kindOf(AggregateCall call) {
    SqlKind kind = call.getAggregation().getKind();
    return switch (kind) {
      case REGR_COUNT -> AggregateSpec.Kind.COUNT;
      // Any value will do, and this is the one that Calcite picks.
      case ANY_VALUE -> AggregateSpec.Kind.MAX;
      default -> Enums.getIfPresent(AggregateSpec.Kind.class, kind.name()).orNull();
    };
  }

  private static boolean takes(
      AggregateSpec.Kind kind, List<ValueType> arguments, ValueType result) {
    return switch (kind) {
      case COUNT, GROUPING -> result.isInteger();
      case MIN, MAX -> result.isOrdered() && arguments.get(0).kind() == result.kind();
      case ARG_MIN, ARG_MAX ->
          arguments.get(1).isOrdered()
              && result.isOrdered()
              && arguments.get(0).kind() == result.kind();
      case BIT_AND, BIT_OR, BIT_XOR -> arguments.get(0).isInteger() && result.isInteger();
      default -> result.isNumber() && arguments.stream().allMatch(ValueType::isNumber);
    };
  }

  static Call exists(RelDataTypeFactory typeFactory, List<RexNode> filter) {
    return new Call(
        AggregateSpec.Kind.EXISTS,
        false,
        List.of(),
        filter,
        typeFactory.createSqlType(SqlTypeName.BOOLEAN));
  }
}
