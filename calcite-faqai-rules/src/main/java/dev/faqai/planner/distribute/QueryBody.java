// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.distribute;

import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.runtime.column.Variables;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apiguardian.api.API;

/** A query and the inputs whose concatenated fields it reads. */
@API(status = API.Status.INTERNAL)
public record QueryBody(List<RelNode> inputs, JoinQuery query) {
  RexBuilder rexBuilder() {
    return inputs.get(0).getCluster().getRexBuilder();
  }

  /** Appends fields to an input; their expressions read that input alone, by its own positions. */
  QueryBody append(int input, List<RexNode> expressions) {
    RelNode rel = inputs.get(input);
    List<RelNode> wider = new ArrayList<>(inputs);
    wider.set(
        input,
        LogicalProject.create(
            rel,
            List.of(),
            Stream.concat(RexNodes.fieldsOf(rel).stream(), expressions.stream()).toList(),
            (List<String>) null,
            Set.of()));
    int end = new Fields(inputs).offset(input + 1);
    return new QueryBody(
        wider, query.map(expression -> RexUtil.shift(expression, end, expressions.size())));
  }

  /** Refers to a field of an input, which an outer join may make NULL. */
  RexNode field(int input, int index) {
    RelDataType type = inputs.get(input).getRowType().getFieldList().get(index).getType();
    return new RexInputRef(
        new Fields(inputs).offset(input) + index,
        Variables.contains(query.tree().nullable(), input)
            ? rexBuilder().getTypeFactory().createTypeWithNullability(type, true)
            : type);
  }

  /**
   * Returns the body as a task sees it, with the cell after each input's fields. A task can have
   * several ranges, so with ranges the two inputs must also be joined on the cell.
   */
  public QueryBody withCells(boolean mayHaveRanges) {
    QueryBody body = this;
    for (int input = 0; input < inputs.size(); input++) {
      body = body.append(input, List.of(rexBuilder().makeExactLiteral(BigDecimal.ZERO)));
    }
    if (!mayHaveRanges) {
      return body;
    }
    RexNode sameCell =
        rexBuilder()
            .makeCall(
                SqlStdOperatorTable.EQUALS,
                body.field(0, inputs.get(0).getRowType().getFieldCount()),
                body.field(1, inputs.get(1).getRowType().getFieldCount()));
    return new QueryBody(body.inputs, body.query.withTree(joinedOn(body.query.tree(), sameCell)));
  }

  private static JoinTree joinedOn(JoinTree tree, RexNode conjunct) {
    if (tree instanceof JoinTree.Where where) {
      return new JoinTree.Where(joinedOn(where.tree(), conjunct), where.condition());
    }
    JoinTree.Joined join = (JoinTree.Joined) tree;
    return new JoinTree.Joined(
        join.type(),
        join.left(),
        join.right(),
        Stream.concat(join.condition().stream(), Stream.of(conjunct)).toList());
  }
}
