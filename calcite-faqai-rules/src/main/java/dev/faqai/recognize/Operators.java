// SPDX-License-Identifier: Apache-2.0
package dev.faqai.recognize;

import static java.util.Objects.requireNonNull;

import dev.faqai.plan.Output;
import dev.faqai.query.Failures;
import dev.faqai.query.Fields;
import dev.faqai.query.JoinQuery;
import dev.faqai.query.JoinTree;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;

/**
 * Builds operators: pushes filters down into their inputs, and drops the fields that they do not
 * read.
 */
final class Operators {
  private final List<RelNode> inputs;
  private final Fields fields;
  private final List<List<RexNode>> filters;

  private Operators(List<RelNode> inputs) {
    this.inputs = inputs;
    fields = new Fields(inputs);
    filters = Stream.<List<RexNode>>generate(ArrayList::new).limit(inputs.size()).toList();
  }

  /** Returns an operator whose fields have the types of its keys and calls. */
  static LogicalFaqAi create(List<RelNode> inputs, JoinQuery query) {
    Fields fields = new Fields(inputs);
    RelDataTypeFactory.Builder rowType = inputs.get(0).getCluster().getTypeFactory().builder();
    query
        .keys()
        .forEach(
            key ->
                rowType.add(fields.field(((RexInputRef) key).getIndex()).getName(), key.getType()));
    query.calls().forEach(call -> rowType.add(call.kind().name(), call.type()));
    return create(inputs, query, rowType.uniquify().build());
  }

  static LogicalFaqAi create(List<RelNode> inputs, JoinQuery query, RelDataType rowType) {
    Operators operators = new Operators(inputs);
    // Every row of the first input is returned even if it fails the condition.
    JoinTree tree = operators.pushFilters(query.tree(), query.output() == Output.PER_ROW ? 1 : 0);
    return operators.trimmed(query.withTree(tree), rowType);
  }

  /** Returns a projection with exactly the given type. */
  static RelNode project(RelNode input, List<RexNode> expressions, RelDataType rowType) {
    RexBuilder rexBuilder = input.getCluster().getRexBuilder();
    List<RexNode> typed =
        IntStream.range(0, expressions.size())
            .mapToObj(
                i -> {
                  RelDataType type = rowType.getFieldList().get(i).getType();
                  return expressions.get(i).getType().equals(type)
                      ? expressions.get(i)
                      : rexBuilder.makeAbstractCast(type, expressions.get(i), false);
                })
            .toList();
    return RexUtil.isIdentity(typed, input.getRowType()) && rowType.equals(input.getRowType())
        ? input
        : LogicalProject.create(input, List.of(), typed, rowType, Set.of());
  }

  static List<RexNode> fieldsOf(RelNode rel) {
    return List.copyOf(rel.getCluster().getRexBuilder().identityProjects(rel.getRowType()));
  }

  private JoinTree pushFilters(JoinTree tree, long pinned) {
    if (tree instanceof JoinTree.Where where) {
      return JoinTree.Where.of(
          pushFilters(where.tree(), pinned),
          push(where.condition(), where.inputs() & ~where.nullable() & ~pinned));
    } else if (tree instanceof JoinTree.Joined join) {
      boolean keepsLeft = join.type() == JoinRelType.ANTI || join.type().generatesNullsOnRight();
      long filterable =
          (keepsLeft ? 0 : join.left().inputs() & ~join.left().nullable())
              | (join.type().generatesNullsOnLeft()
                  ? 0
                  : join.right().inputs() & ~join.right().nullable());
      return new JoinTree.Joined(
          join.type(),
          pushFilters(join.left(), pinned),
          pushFilters(join.right(), pinned),
          push(join.condition(), filterable & ~pinned));
    }
    return tree;
  }

  /**
   * Moves the conjuncts on one of some inputs, unless they could throw on a row that joins with
   * nothing.
   */
  private List<RexNode> push(List<RexNode> conjuncts, long filterable) {
    List<RexNode> kept = new ArrayList<>();
    for (RexNode conjunct :
        conjuncts.stream()
            .flatMap(one -> RelOptUtil.conjunctions(pullFactors(one)).stream())
            .toList()) {
      long read = fields.inputsOf(conjunct);
      if (Long.bitCount(read) == 1 && (read & filterable) != 0 && !Failures.arePossible(conjunct)) {
        filters
            .get(Long.numberOfTrailingZeros(read))
            .add(
                Fields.replace(
                    conjunct,
                    reference -> {
                      RelDataTypeField field = fields.field(reference.getIndex());
                      return new RexInputRef(field.getIndex(), field.getType());
                    }));
      } else {
        kept.add(conjunct);
      }
    }
    return kept;
  }

  /** A key that every branch of an OR repeats is still a key. */
  private RexNode pullFactors(RexNode condition) {
    return condition.isA(SqlKind.OR)
        ? RexUtil.pullFactors(inputs.get(0).getCluster().getRexBuilder(), condition)
        : condition;
  }

  private LogicalFaqAi trimmed(JoinQuery query, RelDataType rowType) {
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
      RelNode filtered = SubQueries.filter(inputs.get(input), filters.get(input), Set.of());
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
