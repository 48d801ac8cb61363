// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.flink.operator.ExactResult;
import dev.faqai.plan.Measure;
import dev.faqai.plan.Output;
import dev.faqai.query.Call;
import dev.faqai.query.JoinQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.flink.table.catalog.ContextResolvedFunction;
import org.apache.flink.table.planner.functions.bridging.BridgingSqlFunction;
import org.apache.flink.table.types.logical.DecimalType;

/**
 * Splits aggregates into what each task computes and how that is merged. Exact totals travel as
 * decimals of the greatest precision, so that only a final result can overflow.
 */
final class Partials {
  private final RelOptCluster cluster;
  private final RexBuilder rexBuilder;
  private final JoinQuery query;
  private final List<Measure> measures;
  private final List<Call> partials;

  Partials(RelOptCluster cluster, JoinQuery query, List<Measure> measures) {
    this.cluster = cluster;
    this.query = query;
    this.measures = measures;
    rexBuilder = cluster.getRexBuilder();
    partials = query.calls().stream().flatMap(call -> partsOf(call).stream()).distinct().toList();
  }

  static boolean isSummed(Call call) {
    return call.kind() == Measure.Kind.SUM
        || call.kind() == Measure.Kind.SUM0
        || call.kind() == Measure.Kind.AVG;
  }

  /** The type in which values of a numeric type are added up. */
  static RelDataType wide(RelDataTypeFactory types, RelDataType type) {
    return types.createTypeWithNullability(
        SqlTypeUtil.isApproximateNumeric(type)
            ? types.createSqlType(SqlTypeName.DOUBLE)
            : types.createSqlType(
                SqlTypeName.DECIMAL, DecimalType.MAX_PRECISION, Math.max(0, type.getScale())),
        true);
  }

  private List<Call> partsOf(Call call) {
    RelDataTypeFactory types = cluster.getTypeFactory();
    Call count =
        retyped(call, Measure.Kind.COUNT, wide(types, types.createSqlType(SqlTypeName.BIGINT)));
    if (call.kind() == Measure.Kind.COUNT) {
      return List.of(count);
    } else if (!isSummed(call)) {
      return List.of(
          retyped(call, call.kind(), types.createTypeWithNullability(call.type(), true)));
    }
    RelDataType total = wide(types, call.arguments().get(0).getType());
    return call.kind() == Measure.Kind.AVG
        ? List.of(retyped(call, Measure.Kind.SUM, total), count)
        : List.of(retyped(call, call.kind(), total));
  }

  private static Call retyped(Call call, Measure.Kind kind, RelDataType type) {
    return new Call(kind, false, call.arguments(), call.filter(), type);
  }

  /** The query of each task, which groups by all keys at once. */
  JoinQuery query() {
    List<List<Integer>> sets =
        query.output() == Output.GROUPS
            ? List.of(IntStream.range(0, query.keys().size()).boxed().toList())
            : query.groupingSets();
    return new JoinQuery(query.tree(), query.output(), query.keys(), sets, partials);
  }

  RelDataType rowType() {
    RelDataTypeFactory.Builder fields = cluster.getTypeFactory().builder();
    query.keys().forEach(key -> fields.add("key" + fields.getFieldCount(), key.getType()));
    partials.forEach(call -> fields.add("partial" + fields.getFieldCount(), call.type()));
    return fields.build();
  }

  /** Returns the results, given the tasks' rows. */
  RelNode merge(RelNode tasks, RelDataType resultType) {
    RelNode merged = query.output() == Output.GROUPS ? aggregate(tasks) : tasks;
    List<RexNode> fields = List.copyOf(rexBuilder.identityProjects(merged.getRowType()));
    List<RexNode> results = new ArrayList<>(fields.subList(0, query.keys().size()));
    for (int i = 0; i < query.calls().size(); i++) {
      Call call = query.calls().get(i);
      results.add(
          finish(
              call,
              measures.get(i),
              partsOf(call).stream()
                  .map(part -> fields.get(query.keys().size() + partials.indexOf(part)))
                  .toList()));
    }
    for (RelDataTypeField field : resultType.getFieldList()) {
      RexNode result = results.get(field.getIndex());
      if (!result.getType().equals(field.getType())) {
        results.set(field.getIndex(), rexBuilder.makeAbstractCast(field.getType(), result, false));
      }
    }
    return LogicalProject.create(merged, List.of(), results, resultType, Set.of());
  }

  private RelNode aggregate(RelNode tasks) {
    int keys = query.keys().size();
    List<AggregateCall> calls = new ArrayList<>();
    for (Call partial : partials) {
      SqlAggFunction function =
          switch (partial.kind()) {
            case MIN -> SqlStdOperatorTable.MIN;
            case MAX -> SqlStdOperatorTable.MAX;
            case SUM -> SqlStdOperatorTable.SUM;
            default -> SqlStdOperatorTable.SUM0;
          };
      calls.add(
          AggregateCall.create(
              function,
              false,
              false,
              false,
              List.of(),
              List.of(keys + calls.size()),
              -1,
              null,
              RelCollations.EMPTY,
              keys,
              tasks,
              null,
              null));
    }
    return LogicalAggregate.create(
        tasks,
        List.of(),
        ImmutableBitSet.range(keys),
        query.groupingSets().stream().map(ImmutableBitSet::of).toList(),
        calls);
  }

  private RexNode finish(Call call, Measure measure, List<RexNode> parts) {
    RexNode first = parts.get(0);
    if (call.kind() != Measure.Kind.COUNT && !isSummed(call)) {
      return first;
    } else if (SqlTypeUtil.isApproximateNumeric(first.getType())) {
      return parts.size() == 1
          ? first
          : rexBuilder.makeCall(
              SqlStdOperatorTable.DIVIDE,
              first,
              rexBuilder.makeCast(first.getType(), parts.get(1)));
    }
    return rexBuilder.makeCall(
        wide(cluster.getTypeFactory(), call.type()),
        BridgingSqlFunction.of(
            cluster,
            ContextResolvedFunction.anonymous(new ExactResult(measure.name(), measure.type()))),
        parts);
  }
}
