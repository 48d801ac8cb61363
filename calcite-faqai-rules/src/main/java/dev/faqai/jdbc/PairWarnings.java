// SPDX-License-Identifier: Apache-2.0
package dev.faqai.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.translate.Descriptions;
import dev.faqai.planner.translate.Names;
import dev.faqai.rel.FaqAi;
import dev.faqai.runtime.engine.aggregate.Aggregates;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.Window;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.Util;

/**
 * Says for which expressions an operator lists the pairs of its join, for itself or for Calcite.
 */
final class PairWarnings {
  private final Names names;
  private final List<String> warnings = new ArrayList<>();

  private PairWarnings(Names names) {
    this.names = names;
  }

  static List<String> of(RelNode root, FaqAi operator) {
    PairWarnings found = new PairWarnings(operator.translation().names());
    Descriptions.of(operator.translation(), null)
        .pairwise()
        .forEach(
            cause -> found.add(cause + " is evaluated on each pair that the searches let through"));
    QueryPlan plan = operator.translation().plan();
    if (plan.output() == Output.ROWS && Long.bitCount(plan.listedInputs()) > 1) {
      found.addConsumer(operator.query().keys(), requireNonNull(Plans.ancestors(root, operator)));
    }
    return found.warnings;
  }

  private void add(String cause) {
    warnings.add(
        "The pairs of " + String.join(", ", names.inputs()) + " are listed: " + cause + ".");
  }

  /**
   * Follows the rows up to the first window or aggregate. Above a join, Calcite's names must do.
   */
  private void addConsumer(List<RexNode> fields, List<RelNode> ancestors) {
    if (ancestors.isEmpty()) {
      return;
    }
    RelNode node = ancestors.get(0);
    List<String> texts =
        new ArrayList<>(
            fields.isEmpty()
                ? node.getInput(0).getRowType().getFieldNames()
                : Lists.transform(fields, names::of));
    if (node instanceof Window window) {
      window.constants.forEach(constant -> texts.add(names.of(constant)));
      for (Window.Group group : window.groups) {
        String over =
            list("PARTITION BY ", group.keys, texts)
                + list(" ORDER BY ", group.orderKeys.getKeys(), texts);
        group.aggCalls.forEach(
            call ->
                add(
                    "Calcite computes %s(%s) OVER (%s) on them"
                        .formatted(
                            call.getOperator(),
                            list("", RelOptUtil.InputFinder.bits(call), texts),
                            over.strip())));
      }
    } else if (node instanceof Aggregate aggregate) {
      add("Calcite computes " + describe(aggregate, texts) + " on them");
    } else {
      boolean passesFields =
          node instanceof Calc
              || node instanceof Project
              || node instanceof Filter
              || node instanceof Sort;
      List<RexNode> outputs = passesFields && !fields.isEmpty() ? Plans.projects(node) : List.of();
      addConsumer(
          outputs.stream()
              .map(one -> Fields.replace(one, at -> fields.get(at.getIndex())))
              .toList(),
          Util.skip(ancestors));
    }
  }

  /** Names the functions that the operator lacks or, if it has them all, everything. */
  private static String describe(Aggregate aggregate, List<String> texts) {
    List<AggregateCall> unknown =
        aggregate.getAggCallList().stream()
            .filter(call -> Aggregates.named(call.getAggregation().getKind().name()).isEmpty())
            .toList();
    String calls =
        (unknown.isEmpty() ? aggregate.getAggCallList() : unknown)
            .stream()
                .map(call -> call.getAggregation() + "(" + list("", call.getArgList(), texts) + ")")
                .collect(Collectors.joining(", "));
    return (calls + list(" GROUP BY ", aggregate.getGroupSet(), texts)).strip();
  }

  private static String list(String prefix, Iterable<Integer> fields, List<String> texts) {
    return Iterables.isEmpty(fields)
        ? ""
        : prefix + String.join(", ", Iterables.transform(fields, texts::get));
  }
}
