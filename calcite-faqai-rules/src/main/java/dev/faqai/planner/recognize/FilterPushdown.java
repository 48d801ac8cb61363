// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.FallibleExpressions;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.planner.query.Plans;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;

/**
 * Moves the conjuncts of a join that read one input down to that input, as Calcite's planner would
 * have. There the host's rules can fold them and hand them to a table or a database.
 */
final class FilterPushdown {
  private final List<RelNode> inputs;
  private final Fields fields;
  private final List<List<RexNode>> filters;
  private final JoinTree rest;

  /** Nothing is moved to the {@code pinned} inputs. */
  FilterPushdown(List<RelNode> inputs, JoinTree tree, long pinned) {
    this.inputs = inputs;
    fields = new Fields(inputs);
    filters = Stream.<List<RexNode>>generate(ArrayList::new).limit(inputs.size()).toList();
    rest = pushFilters(withoutIdlePadding(tree, List.of()), pinned);
  }

  /** The tree without the conjuncts that were moved. */
  JoinTree rest() {
    return rest;
  }

  /** An input under the conjuncts that were moved to it. */
  RelNode filtered(int input) {
    return SubQueries.filter(inputs.get(input), filters.get(input), Set.of());
  }

  /** Makes inner joins of the outer joins whose padded rows would fail a conjunct above them. */
  private JoinTree withoutIdlePadding(JoinTree tree, List<RexNode> above) {
    if (tree instanceof JoinTree.Where where) {
      return new JoinTree.Where(
          withoutIdlePadding(where.tree(), both(above, where.condition())), where.condition());
    } else if (tree instanceof JoinTree.Joined join) {
      JoinRelType type = join.type();
      if (type.generatesNullsOnLeft() && fields.rejectsNulls(above, join.left().inputs())) {
        type = type.cancelNullsOnLeft();
      }
      if (type.generatesNullsOnRight() && fields.rejectsNulls(above, join.right().inputs())) {
        type = type.cancelNullsOnRight();
      }
      List<RexNode> all = both(above, join.condition());
      return new JoinTree.Joined(
          type,
          withoutIdlePadding(join.left(), keepsLeft(type) ? above : all),
          withoutIdlePadding(join.right(), type.generatesNullsOnLeft() ? above : all),
          join.condition());
    }
    return tree;
  }

  private static List<RexNode> both(List<RexNode> first, List<RexNode> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** Whether a row of the left side is returned even if it fails the join's condition. */
  private static boolean keepsLeft(JoinRelType type) {
    return type == JoinRelType.ANTI || type.generatesNullsOnRight();
  }

  private JoinTree pushFilters(JoinTree tree, long pinned) {
    if (tree instanceof JoinTree.Where where) {
      return JoinTree.Where.of(
          pushFilters(where.tree(), pinned), push(where.condition(), unpadded(where) & ~pinned));
    } else if (tree instanceof JoinTree.Joined join) {
      long filterable =
          (keepsLeft(join.type()) ? 0 : unpadded(join.left()))
              | (join.type().generatesNullsOnLeft() ? 0 : unpadded(join.right()));
      return new JoinTree.Joined(
          join.type(),
          pushFilters(join.left(), pinned),
          pushFilters(join.right(), pinned),
          push(join.condition(), filterable & ~pinned));
    }
    return tree;
  }

  private static long unpadded(JoinTree tree) {
    return tree.inputs() & ~tree.nullable();
  }

  /** Returns the conjuncts that stay. */
  private List<RexNode> push(List<RexNode> conjuncts, long filterable) {
    List<RexNode> kept = new ArrayList<>();
    for (RexNode written :
        conjuncts.stream().flatMap(one -> RelOptUtil.conjunctions(one).stream()).toList()) {
      for (RexNode conjunct : RelOptUtil.conjunctions(pullFactors(written))) {
        long read = fields.inputsOf(conjunct);
        // A constant goes to every input, so that none is read if it is false.
        int[] targets =
            Variables.list(
                read == 0 ? filterable : Long.bitCount(read) == 1 ? read & filterable : 0);
        boolean moves =
            targets.length > 0
                && (!FallibleExpressions.arePossible(conjunct)
                    || (conjunct.equals(written)
                        && Arrays.stream(targets).anyMatch(input -> !isPlain(inputs.get(input)))));
        if (moves) {
          Arrays.stream(targets).forEach(input -> filters.get(input).add(fields.local(conjunct)));
        } else {
          kept.add(conjunct);
        }
      }
    }
    return kept;
  }

  /**
   * Whether a filter would save an input neither reading nor an error. A conjunct on such an input
   * that can throw stays in the operator, where it spares the rows that join with nothing.
   */
  private static boolean isPlain(RelNode input) {
    return Plans.nodes(input).stream()
        .allMatch(
            node ->
                node instanceof TableScan scan
                    ? Sources.takesNoFilters(scan)
                    : node instanceof Values
                        || ((node instanceof Project || node instanceof Filter)
                            && Plans.expressions(node).stream()
                                .noneMatch(FallibleExpressions::arePossible)));
  }

  /** A key that every branch of an OR repeats is still a key. */
  private RexNode pullFactors(RexNode condition) {
    return condition.isA(SqlKind.OR)
        ? RexUtil.pullFactors(inputs.get(0).getCluster().getRexBuilder(), condition)
        : condition;
  }
}
