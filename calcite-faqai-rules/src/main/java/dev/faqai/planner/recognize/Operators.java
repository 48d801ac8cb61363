// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import static java.util.Objects.requireNonNull;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Output;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * Builds operators: pushes filters down into their inputs, and drops the fields that they do not
 * read.
 */
final class Operators {
  private Operators() {}

  /** Returns an operator whose fields have the types of its keys and calls. */
  static LogicalFaqAi create(List<RelNode> inputs, JoinQuery query) {
    Fields fields = new Fields(inputs);
    RelDataTypeFactory.Builder rowType = inputs.get(0).getCluster().getTypeFactory().builder();
    query
        .keys()
        .forEach(
            key ->
                rowType.add(fields.field(((RexInputRef) key).getIndex()).getName(), key.getType()));
    query.calls().forEach(call -> rowType.add(call.function().kind().name(), call.type()));
    return create(inputs, query, rowType.uniquify().build());
  }

  static LogicalFaqAi create(List<RelNode> inputs, JoinQuery query, RelDataType rowType) {
    // Every row of the first input is returned even if it fails the condition.
    FilterPushdown pushdown =
        new FilterPushdown(inputs, query.tree(), query.output() == Output.PER_ROW ? 1 : 0);
    return trimmed(
        IntStream.range(0, inputs.size()).mapToObj(pushdown::filtered).toList(),
        query.withTree(pushdown.rest()),
        rowType);
  }

  /** Returns a projection with exactly the given type. */
  static RelNode project(RelNode input, List<RexNode> expressions, RelDataType rowType) {
    RexBuilder rexBuilder = input.getCluster().getRexBuilder();
    List<RexNode> typed =
        IntStream.range(0, expressions.size())
            .mapToObj(
                i ->
                    retyped(
                        rexBuilder, expressions.get(i), rowType.getFieldList().get(i).getType()))
            .toList();
    return RexUtil.isIdentity(typed, input.getRowType()) && rowType.equals(input.getRowType())
        ? input
        : LogicalProject.create(input, List.of(), typed, rowType, Set.of());
  }

  /** Gives an expression a type that differs from its own at most in nullability. */
  static RexNode retyped(RexBuilder rexBuilder, RexNode expression, RelDataType type) {
    if (expression.getType().equals(type)) {
      return expression;
    }
    // A cast would round a decimal that has more digits than its type declares.
    return SqlTypeUtil.isDecimal(type) && expression instanceof RexCall call && type.isNullable()
        ? call.clone(type, call.getOperands())
        : rexBuilder.makeAbstractCast(type, expression, false);
  }

  private static LogicalFaqAi trimmed(List<RelNode> inputs, JoinQuery query, RelDataType rowType) {
    Fields fields = new Fields(inputs);
    List<Integer> used = RelOptUtil.InputFinder.bits(query.expressions().toList(), null).asList();
    List<RelNode> newInputs = new ArrayList<>();
    Map<Integer, RexNode> references = new HashMap<>();
    RelDataTypeFactory typeFactory = inputs.get(0).getCluster().getTypeFactory();
    for (int input = 0; input < inputs.size(); input++) {
      int offset = new Fields(newInputs).count();
      List<Integer> kept = new ArrayList<>();
      for (int index : used) {
        if (fields.position(index).input() == input) {
          RelDataType type = fields.field(index).getType();
          if (!ValueTypes.isKnown(type)) {
            throw new Declined(
                "it reads "
                    + fields.field(index).getName()
                    + ", whose type "
                    + type
                    + " the operator does not know");
          }
          references.put(
              index,
              new RexInputRef(
                  offset + kept.size(),
                  Variables.contains(query.tree().nullable(), input)
                      ? typeFactory.createTypeWithNullability(type, true)
                      : type));
          kept.add(fields.position(index).index());
        }
      }
      RelNode filtered = inputs.get(input);
      int fieldCount = filtered.getRowType().getFieldCount();
      newInputs.add(
          kept.size() == fieldCount || fieldCount == 1
              ? filtered
              : RelOptUtil.createProject(filtered, kept.isEmpty() ? List.of(0) : kept));
    }
    return LogicalFaqAi.create(
        newInputs,
        query.map(
            expression ->
                Fields.replace(
                    expression, reference -> requireNonNull(references.get(reference.getIndex())))),
        rowType);
  }
}
