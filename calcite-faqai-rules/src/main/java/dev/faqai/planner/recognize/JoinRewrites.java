// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import static java.util.Objects.requireNonNull;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.engine.plan.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.Util;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Rewrites of joins, with or without an aggregate above them. */
final class JoinRewrites {
  private JoinRewrites() {}

  /**
   * Replaces an aggregate over joins, filters and projections with one operator.
   *
   * <pre>{@code
   * LogicalAggregate(group=[{0}], COUNT())          LogicalFaqAi(join=[(#0 INNER #1 ON <($1, $2))],
   *   LogicalJoin(condition=[<($1, $2)])       =>       output=[GROUPS], keys=[$0], calls=[COUNT(*)])
   *     A                                             A
   *     B                                             B
   * }</pre>
   *
   * <p>The operator's join is the same bag of rows, so duplicates and NULLs keep their meaning.
   * Over an empty join, a grouping set with no keys still has its one row.
   */
  static @Nullable RelNode aggregate(Aggregate aggregate, Policy policy) {
    if (!Flattener.hasJoin(aggregate.getInput(), false)) {
      return null;
    }
    if (!MeanReduction.areUnrounded(aggregate, policy)) {
      return groups(aggregate, policy);
    }
    return Plans.transform(
        MeanReduction.reduce(aggregate),
        node -> node instanceof Aggregate sums ? requireNonNull(groups(sums, policy)) : node);
  }

  private static @Nullable RelNode groups(Aggregate aggregate, Policy policy) {
    FlatJoin join = FlatJoin.of(aggregate.getInput(), policy);
    List<Integer> groupKeys = aggregate.getGroupSet().asList();
    List<RexNode> keys = groupKeys.stream().map(join.fields()::get).toList();
    if (!keys.stream().map(RexNode::getType).allMatch(ValueTypes::isHashable)) {
      throw new Declined(
          "it groups by a collated, nested or unusual type, so the aggregate runs on the rows of"
              + " the join");
    }
    // GROUPING finds its keys by their expressions.
    if (!Aggregate.isSimple(aggregate) && Set.copyOf(keys).size() < keys.size()) {
      throw new Declined(
          "its grouping sets name one expression twice, so the aggregate runs on the rows of the"
              + " join");
    }
    RelDataTypeFactory.Builder rowType = aggregate.getCluster().getTypeFactory().builder();
    List<RexNode> outputs = new ArrayList<>();
    List<Call> calls = new ArrayList<>();
    for (RelDataTypeField field : aggregate.getRowType().getFieldList()) {
      AggregateCall call =
          field.getIndex() < keys.size()
              ? null
              : aggregate.getAggCallList().get(field.getIndex() - keys.size());
      if (call != null && call.getAggregation().getKind() == SqlKind.LITERAL_AGG) {
        outputs.add(call.rexList.get(0));
        continue;
      } else if (call != null) {
        calls.add(Calls.of(call, join.fields()));
      }
      outputs.add(new RexInputRef(rowType.getFieldCount(), field.getType()));
      rowType.add(field.getName(), field.getType());
    }
    if (rowType.getFieldCount() == 0) {
      return null;
    }
    List<List<Integer>> groupingSets =
        aggregate.getGroupSets().stream()
            .map(set -> set.asList().stream().map(groupKeys::indexOf).toList())
            .toList();
    LogicalFaqAi operator =
        Operators.create(
            join.inputs(),
            new JoinQuery(join.tree(), Output.GROUPS, keys, groupingSets, calls),
            rowType.build());
    policy.require(List.of(operator), false);
    return Operators.project(operator, outputs, aggregate.getRowType());
  }

  /**
   * Replaces a tree of joins, filters and projections with an operator that streams the join's
   * rows, and one projection. Whatever is above sees the same bag of rows, in another order.
   */
  static @Nullable RelNode rows(RelNode rel, Policy policy) {
    return Flattener.hasJoin(rel, true) ? rows(rel, policy, false) : null;
  }

  static RelNode rows(RelNode rel, Policy policy, boolean replacesSubQuery) {
    FlatJoin join = FlatJoin.of(rel, policy);
    Map<Integer, RexNode> read = new TreeMap<>();
    for (RexNode field : join.fields()) {
      Fields.references(field).forEach(one -> read.putIfAbsent(one.getIndex(), one));
    }
    if (read.isEmpty()) {
      // A row must have a field.
      RelDataType type = new Fields(join.inputs()).field(0).getType();
      read.put(
          0,
          new RexInputRef(
              0, rel.getCluster().getTypeFactory().createTypeWithNullability(type, true)));
    }
    LogicalFaqAi operator =
        Operators.create(
            join.inputs(),
            new JoinQuery(
                join.tree(), Output.ROWS, List.copyOf(read.values()), List.of(), List.of()));
    policy.require(List.of(operator), replacesSubQuery);
    List<Integer> positions = List.copyOf(read.keySet());
    List<RexNode> outputs = RexNodes.fieldsOf(operator);
    List<RexNode> projects = new ArrayList<>();
    for (RexNode field : join.fields()) {
      projects.add(Fields.replace(field, one -> outputs.get(positions.indexOf(one.getIndex()))));
    }
    return Operators.project(operator, projects, rel.getRowType());
  }

  /** Replaces a mark join, whose mark is TRUE, UNKNOWN or FALSE as the best of a row's matches. */
  static @Nullable RelNode markJoin(Join join, Policy policy) {
    if (!CalciteVersions.isMarkJoin(join) || !Flattener.canMove(join.getCondition())) {
      return null;
    }
    RowValues values = new RowValues(join, join.getLeft(), policy);
    RexNode mark =
        values.addMark(
            join.getRight(),
            RelOptUtil.conjunctions(join.getCondition()),
            Util.last(join.getRowType().getFieldList()).getType());
    return Operators.project(
        values.build(),
        Stream.concat(RexNodes.fieldsOf(join.getLeft()).stream(), Stream.of(mark)).toList(),
        join.getRowType());
  }
}
