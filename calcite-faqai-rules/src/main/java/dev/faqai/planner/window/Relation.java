// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import com.google.common.primitives.Ints;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;

/**
 * A relational expression that holds some of an operator's fields.
 *
 * @param positions for each of its fields, the number by which the operator's expressions know it
 */
record Relation(RelNode rel, List<Integer> positions) {
  /** Joins a block's parts with ordinary joins, each of which must have a key. */
  static Relation of(JoinBlock block, List<RelNode> inputs, ExpressionBuilder rex) {
    Fields fields = new Fields(inputs);
    List<JoinTree> parts = new ArrayList<>(block.parts());
    List<RexNode> pending = new ArrayList<>(block.conjuncts());
    long joined = parts.get(0).inputs();
    Relation result = of(parts.remove(0), inputs, rex);
    while (!parts.isEmpty()) {
      long before = joined;
      JoinTree next =
          parts.stream()
              .filter(part -> hasKey(pending, before, part.inputs(), fields, rex))
              .findFirst()
              .orElseThrow(() -> new Declined("its tables do not form two sides joined by keys"));
      parts.remove(next);
      joined |= next.inputs();
      List<RexNode> ready = new JoinBlock(List.of(), pending).within(joined, fields).conjuncts();
      pending.removeAll(ready);
      result = result.join(JoinRelType.INNER, of(next, inputs, rex), ready, rex);
    }
    return result.filter(rex.and(pending.stream().map(ExpressionBuilder::total).toList()), rex);
  }

  private static boolean hasKey(
      List<RexNode> conjuncts, long left, long right, Fields fields, ExpressionBuilder rex) {
    JoinSides sides = new JoinSides(rex, fields, left);
    return conjuncts.stream()
        .anyMatch(
            one ->
                Variables.covers(left | right, fields.inputsOf(one))
                    && sides.conjunct(one).formula() instanceof Formula.Equal);
  }

  private static Relation of(JoinTree part, List<RelNode> inputs, ExpressionBuilder rex) {
    Fields fields = new Fields(inputs);
    if (part instanceof JoinTree.Leaf leaf) {
      return new Relation(
          inputs.get(leaf.input()),
          Ints.asList(Rows.range(fields.offset(leaf.input()), fields.offset(leaf.input() + 1))));
    }
    JoinTree.Joined join = (JoinTree.Joined) part;
    // A subquery's references to the outer row belong in the join's condition.
    JoinBlock right = JoinBlock.of(join.right());
    JoinBlock own = right.within(right.inputs(), fields);
    return of(JoinBlock.of(join.left()), inputs, rex)
        .join(
            join.type(),
            of(own, inputs, rex),
            right.and(join.condition()).conjunctsBeyond(own),
            rex);
  }

  private Relation join(
      JoinRelType type, Relation right, List<RexNode> conjuncts, ExpressionBuilder rex) {
    List<Integer> both = Stream.concat(positions.stream(), right.positions.stream()).toList();
    RexNode condition =
        translate(
            ExpressionBuilder.total(rex.and(conjuncts)), both, new Fields(List.of(rel, right.rel)));
    return new Relation(
        rex.relBuilder().push(rel).push(right.rel).join(type, condition).build(),
        type.projectsRight() ? both : positions);
  }

  Relation filter(RexNode condition, ExpressionBuilder rex) {
    return new Relation(rex.relBuilder().push(rel).filter(translate(condition)).build(), positions);
  }

  /** Rewrites one of the operator's expressions to read this relation. */
  RexNode translate(RexNode expression) {
    return translate(expression, positions, new Fields(List.of(rel)));
  }

  private static RexNode translate(RexNode expression, List<Integer> positions, Fields row) {
    return Fields.replace(
        expression,
        reference -> {
          int index = positions.indexOf(reference.getIndex());
          if (index < 0) {
            throw new Declined("it groups or filters by columns of both sides");
          }
          return new RexInputRef(index, row.field(index).getType());
        });
  }
}
