// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.planner.query.FallibleExpressions;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.planner.query.Limits;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.engine.plan.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.rules.ReduceExpressionsRule;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSimplify;
import org.apache.calcite.rex.RexUtil;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Moves a filter on an operator's keys below it, as Calcite moves one below an aggregate or a join.
 *
 * <pre>{@code
 * LogicalFilter(=($0, 7))                        LogicalFaqAi(output=[GROUPS], keys=[$0])
 *   LogicalFaqAi(output=[GROUPS], keys=[$0])  =>   LogicalFilter(=($0, 7))
 *     A                                              A
 *     B                                            B
 * }</pre>
 *
 * <p>All rows of a group agree on a key that is in every grouping set, so a condition on such keys
 * keeps or drops whole groups. A set without keys has its row in any case, and lets nothing pass.
 */
final class FilterTranspose {
  private FilterTranspose() {}

  static @Nullable RelNode filter(Filter filter) {
    RelNode input = filter.getInput();
    List<RexNode> kept = new ArrayList<>();
    List<RexNode> conjuncts = RelOptUtil.conjunctions(filter.getCondition());
    for (RexNode conjunct : conjuncts) {
      RelNode filtered =
          Flattener.canMove(conjunct) && !RexUtil.containsCorrelation(conjunct)
              ? push(input, conjunct)
              : null;
      if (filtered == null) {
        kept.add(conjunct);
      } else {
        input = filtered;
      }
    }
    return kept.size() == conjuncts.size()
        ? null
        : SubQueries.filter(input, kept, filter.getVariablesSet());
  }

  /** Returns null unless the conjunct reaches an operator and can pass it. */
  private static @Nullable RelNode push(RelNode rel, RexNode conjunct) {
    RelNode node = Plans.strip(rel);
    if (node instanceof LogicalFaqAi operator) {
      return pass(operator, conjunct);
    }
    RelNode below =
        !Plans.expressions(node).stream().allMatch(Flattener::canMove)
            ? null
            : node instanceof LogicalProject project
                ? push(
                    project.getInput(),
                    Limits.checkSize(RelOptUtil.pushPastProject(conjunct, project)))
                : node instanceof LogicalFilter ? push(node.getInput(0), conjunct) : null;
    return below == null ? null : node.copy(node.getTraitSet(), List.of(below));
  }

  private static @Nullable RelNode pass(LogicalFaqAi operator, RexNode conjunct) {
    JoinQuery query = operator.query();
    List<Integer> read = RelOptUtil.InputFinder.bits(conjunct).asList();
    if (RexUtil.containsCorrelation(conjunct)
        || read.stream().anyMatch(field -> field >= query.keys().size())
        || query.groupingSets().stream().anyMatch(set -> set.isEmpty() || !set.containsAll(read))) {
      return null;
    }
    RexNode below = Fields.replace(conjunct, key -> query.keys().get(key.getIndex()));
    List<RelNode> inputs = new ArrayList<>(operator.getInputs());
    if (query.output() == Output.PER_ROW) {
      inputs.set(0, SubQueries.filter(inputs.get(0), List.of(below), Set.of()));
      return Operators.create(inputs, query, operator.getRowType());
    }
    Fields fields = new Fields(inputs);
    Predicate<RexNode> spans = part -> Long.bitCount(fields.inputsOf(part)) > 1;
    if (below instanceof RexCall test && spans.test(test)) {
      // So does Calcite, which can turn a test of a CASE into conjuncts on single inputs.
      below =
          new RexSimplify(
                  operator.getCluster().getRexBuilder(),
                  RelOptPredicateList.EMPTY,
                  RexUtil.EXECUTOR)
              .simplifyUnknownAsFalse(ReduceExpressionsRule.pushPredicateIntoCase(test));
    }
    // A condition on several inputs is cheaper on the groups, unless a dropped one can fail.
    return RelOptUtil.conjunctions(below).stream().allMatch(spans)
            && query.expressions().noneMatch(FallibleExpressions::arePossible)
        ? null
        : Operators.create(
            inputs,
            query.withTree(JoinTree.Where.of(query.tree(), List.of(below))),
            operator.getRowType());
  }
}
