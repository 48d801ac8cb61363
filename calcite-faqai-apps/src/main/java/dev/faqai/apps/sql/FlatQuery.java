// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import com.google.common.collect.Iterables;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.recognize.FlatJoin;
import dev.faqai.runtime.column.Variables;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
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
      FlatJoin join = FlatJoin.of(seal(plan));
      return new FlatQuery(
          join.inputs().stream().map(FlatQuery::unseal).toList(),
          join.tree().conditions().toList(),
          join.fields());
    } catch (Declined tooLarge) {
      return new FlatQuery(
          List.of(plan),
          List.of(),
          List.copyOf(plan.getCluster().getRexBuilder().identityProjects(plan.getRowType())));
    }
  }

  /** Hides outer joins and subqueries from the flattening, each under an OFFSET 0. */
  private static RelNode seal(RelNode node) {
    boolean closed =
        (node instanceof Join join && join.getJoinType() != JoinRelType.INNER)
            || (node instanceof Filter filter && RexUtil.SubQueryFinder.containsSubQuery(filter));
    if (closed) {
      return LogicalSort.create(
          node,
          RelCollations.EMPTY,
          node.getCluster().getRexBuilder().makeExactLiteral(BigDecimal.ZERO),
          null);
    }
    return node instanceof Join || node instanceof Filter || node instanceof Project
        ? withInputs(node, FlatQuery::seal)
        : node;
  }

  private static RelNode unseal(RelNode node) {
    return node instanceof Sort sort
            && sort.fetch == null
            && sort.getSortExps().isEmpty()
            && sort.offset instanceof RexLiteral offset
            && RexLiteral.intValue(offset) == 0
        ? sort.getInput()
        : withInputs(node, FlatQuery::unseal);
  }

  private static RelNode withInputs(RelNode node, UnaryOperator<RelNode> change) {
    List<RelNode> changed = node.getInputs().stream().map(change).toList();
    return changed.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), changed);
  }

  /** Returns the same query with the filters and projections atop its inputs inlined too. */
  public FlatQuery withBareInputs() {
    int input =
        Iterables.indexOf(inputs, node -> node instanceof Filter || node instanceof Project);
    if (input < 0) {
      return this;
    }
    RelNode node = inputs.get(input);
    int start = offset(Variables.of(input) - 1);
    int width = node.getRowType().getFieldCount();
    int growth = node.getInput(0).getRowType().getFieldCount() - width;
    RexShuttle inline =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef field) {
            int index = field.getIndex() - start;
            return index >= 0 && index < width && node instanceof Project project
                ? RexUtil.shift(project.getProjects().get(index), start)
                : RexUtil.shift(field, index < width ? 0 : growth);
          }
        };
    List<RelNode> barer = new ArrayList<>(inputs);
    barer.set(input, node.getInput(0));
    List<RexNode> more = new ArrayList<>(inline.apply(conjuncts));
    if (node instanceof Filter filter) {
      more.add(RexUtil.shift(filter.getCondition(), start));
    }
    return new FlatQuery(barer, more, inline.apply(outputs)).withBareInputs();
  }

  public RexBuilder rexBuilder() {
    return inputs.get(0).getCluster().getRexBuilder();
  }

  /** Returns a reference to a field of one input. */
  public RexNode field(int input, RelDataTypeField field) {
    return new RexInputRef(offset(Variables.of(input) - 1) + field.getIndex(), field.getType());
  }

  private int offset(long before) {
    return Arrays.stream(Variables.list(before))
        .map(input -> inputs.get(input).getRowType().getFieldCount())
        .sum();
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
    RexShuttle renumber =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef field) {
            long before = inputsOf(field) - 1;
            return builder.field(field.getIndex() - offset(before & ~subset));
          }
        };
    List<RexNode> inside =
        conjuncts.stream().filter(each -> Variables.covers(subset, inputsOf(each))).toList();
    builder.filter(renumber.apply(inside));
    // The last column keeps the root a new node, as the planner has already seen the inputs.
    builder.project(Iterables.concat(renumber.apply(expressions), List.of(builder.literal(true))));
    return builder.build();
  }
}
