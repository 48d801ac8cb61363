// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.runtime.column.Variables;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;

/** An inner join of some parts, each an input or a join of another type, and its conjuncts. */
record JoinBlock(List<JoinTree> parts, List<RexNode> conjuncts) {
  static JoinBlock of(JoinTree tree) {
    if (tree instanceof JoinTree.Where where) {
      return of(where.tree()).and(where.condition());
    } else if (tree instanceof JoinTree.Joined join && join.type() == JoinRelType.INNER) {
      JoinBlock left = of(join.left());
      JoinBlock right = of(join.right());
      return new JoinBlock(
              Stream.concat(left.parts.stream(), right.parts.stream()).toList(), left.conjuncts)
          .and(right.conjuncts)
          .and(join.condition());
    }
    return new JoinBlock(List.of(tree), List.of());
  }

  JoinBlock and(List<RexNode> more) {
    return new JoinBlock(parts, Stream.concat(conjuncts.stream(), more.stream()).toList());
  }

  long inputs() {
    return Variables.union(parts, JoinTree::inputs);
  }

  /** Returns the parts among some inputs, with the conjuncts that read nothing else. */
  JoinBlock within(long inputs, Fields fields) {
    return new JoinBlock(
        parts.stream().filter(part -> (part.inputs() & inputs) != 0).toList(),
        conjuncts.stream().filter(one -> (fields.inputsOf(one) & ~inputs) == 0).toList());
  }

  /** Returns the conjuncts that some other blocks lack. */
  List<RexNode> conjunctsBeyond(JoinBlock... others) {
    return conjuncts.stream()
        .filter(one -> Stream.of(others).noneMatch(other -> other.conjuncts.contains(one)))
        .toList();
  }
}
