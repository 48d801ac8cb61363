// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;

/** How an operator's inputs are joined. Conditions are lists of conjuncts. */
@API(status = API.Status.INTERNAL)
public sealed interface JoinTree {
  /** All inputs, as a bit mask. */
  long inputs();

  /** The inputs whose fields an outer join may fill with NULLs. */
  long nullable();

  Stream<RexNode> conditions();

  /** Returns a tree with other conditions, whose inputs' numbers are greater by {@code shift}. */
  JoinTree map(UnaryOperator<RexNode> mapping, int shift);

  /** An input. */
  record Leaf(int input) implements JoinTree {
    @Override
    public long inputs() {
      return 1L << input;
    }

    @Override
    public long nullable() {
      return 0;
    }

    @Override
    public Stream<RexNode> conditions() {
      return Stream.empty();
    }

    @Override
    public JoinTree map(UnaryOperator<RexNode> mapping, int shift) {
      return new Leaf(input + shift);
    }

    @Override
    public String toString() {
      return "#" + input;
    }
  }

  /** The rows of a tree that satisfy a condition. */
  record Where(JoinTree tree, List<RexNode> condition) implements JoinTree {
    public static JoinTree of(JoinTree tree, List<RexNode> condition) {
      return condition.isEmpty() ? tree : new Where(tree, condition);
    }

    @Override
    public long inputs() {
      return tree.inputs();
    }

    @Override
    public long nullable() {
      return tree.nullable();
    }

    @Override
    public Stream<RexNode> conditions() {
      return Stream.concat(tree.conditions(), condition.stream());
    }

    @Override
    public JoinTree map(UnaryOperator<RexNode> mapping, int shift) {
      return new Where(tree.map(mapping, shift), condition.stream().map(mapping).toList());
    }

    @Override
    public String toString() {
      return "(" + tree + " WHERE " + join(condition) + ")";
    }
  }

  /** An inner, outer, semi or anti join. */
  record Joined(JoinRelType type, JoinTree left, JoinTree right, List<RexNode> condition)
      implements JoinTree {
    @Override
    public long inputs() {
      return left.inputs() | right.inputs();
    }

    @Override
    public long nullable() {
      return (type.generatesNullsOnLeft() ? left.inputs() : left.nullable())
          | (type.generatesNullsOnRight() ? right.inputs() : right.nullable());
    }

    @Override
    public Stream<RexNode> conditions() {
      return Stream.of(left.conditions(), right.conditions(), condition.stream())
          .flatMap(conditions -> conditions);
    }

    @Override
    public JoinTree map(UnaryOperator<RexNode> mapping, int shift) {
      return new Joined(
          type,
          left.map(mapping, shift),
          right.map(mapping, shift),
          condition.stream().map(mapping).toList());
    }

    /** Whether the join must know which rows of its left side have a match. */
    public boolean looksUpLeft() {
      return type != JoinRelType.INNER && type != JoinRelType.RIGHT;
    }

    /** The inputs outside one side that decide which of that side's rows match. */
    public long inputsProbing(JoinTree side, Fields fields) {
      return fields.inputsOf(Stream.concat(condition.stream(), side.conditions())) & ~side.inputs();
    }

    @Override
    public String toString() {
      String on = condition.isEmpty() ? "" : " ON " + join(condition);
      return "(" + left + " " + type + " " + right + on + ")";
    }
  }

  private static String join(List<RexNode> condition) {
    return condition.stream().map(RexNode::toString).collect(Collectors.joining(" AND "));
  }
}
