// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.planner.recognize.FlatJoin;
import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.tools.RelBuilder;
import org.apiguardian.api.API;

/**
 * An inner join of some inputs. Expressions read the inputs' fields, one input after the other, and
 * a set of inputs is a bit mask.
 */
@API(status = API.Status.INTERNAL)
public record FlatQuery(List<RelNode> inputs, List<RexNode> conjuncts, List<RexNode> outputs) {
  /** Flattens the inner joins of a plan. Whatever else it has stays inside the inputs. */
  public static FlatQuery of(RelNode plan) {
    try {
      FlatJoin join = FlatJoin.ofInnerJoins(plan);
      return new FlatQuery(join.inputs(), join.tree().conditions().toList(), join.fields());
    } catch (Declined tooLarge) {
      return new FlatQuery(List.of(plan), List.of(), RexNodes.fieldsOf(plan));
    }
  }

  /** Returns the same query with the filters and projections atop its inputs inlined too. */
  public FlatQuery withBareInputs() {
    int input =
        Iterables.indexOf(inputs, node -> node instanceof Filter || node instanceof Project);
    if (input < 0) {
      return this;
    }
    RelNode node = inputs.get(input);
    int start = new Fields(inputs).offset(input);
    int width = node.getRowType().getFieldCount();
    int growth = node.getInput(0).getRowType().getFieldCount() - width;
    UnaryOperator<RexNode> inline =
        expression ->
            Fields.replace(
                expression,
                field -> {
                  int index = field.getIndex() - start;
                  return index >= 0 && index < width && node instanceof Project project
                      ? RexUtil.shift(project.getProjects().get(index), start)
                      : RexUtil.shift(field, index < width ? 0 : growth);
                });
    List<RelNode> barer = new ArrayList<>(inputs);
    barer.set(input, node.getInput(0));
    List<RexNode> more = new ArrayList<>(conjuncts.stream().map(inline).toList());
    if (node instanceof Filter filter) {
      more.add(RexUtil.shift(filter.getCondition(), start));
    }
    return new FlatQuery(barer, more, outputs.stream().map(inline).toList()).withBareInputs();
  }

  public RexBuilder rexBuilder() {
    return inputs.get(0).getCluster().getRexBuilder();
  }

  /** Returns a reference to a field of one input. */
  public RexNode field(int input, RelDataTypeField field) {
    return new RexInputRef(new Fields(inputs).offset(input) + field.getIndex(), field.getType());
  }

  /** Returns the inputs that an expression reads. */
  public long inputsOf(RexNode expression) {
    return new Fields(inputs).inputsOf(expression);
  }

  /**
   * Returns a plan for some expressions on the join of some inputs, under the conjuncts on those,
   * and then one column that is always true.
   */
  public RelNode plan(long subset, List<RexNode> expressions) {
    RelBuilder builder = RelFactories.LOGICAL_BUILDER.create(inputs.get(0).getCluster(), null);
    for (int input : Variables.list(subset)) {
      builder.push(inputs.get(input));
      if (builder.size() > 1) {
        builder.join(JoinRelType.INNER, builder.literal(true));
      }
    }
    Fields fields = new Fields(inputs).grouped(List.of(subset, ~subset));
    UnaryOperator<RexNode> renumber =
        expression ->
            Fields.replace(
                expression, field -> builder.field(fields.position(field.getIndex()).index()));
    builder.filter(
        conjuncts.stream()
            .filter(each -> Variables.covers(subset, inputsOf(each)))
            .map(renumber)
            .toList());
    // The last column keeps the root a new node, as the planner has already seen the inputs.
    builder.project(
        Iterables.concat(
            Lists.transform(expressions, renumber::apply), List.of(builder.literal(true))));
    return builder.build();
  }
}
