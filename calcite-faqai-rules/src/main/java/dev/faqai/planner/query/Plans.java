// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Looks through the wrappers that planners put round a relational expression. */
@API(status = API.Status.INTERNAL)
public final class Plans {
  private Plans() {}

  /** Returns the expression that a planner's vertex or subset was made for. */
  public static RelNode strip(RelNode rel) {
    RelNode original = rel instanceof RelSubset subset ? subset.getOriginal() : null;
    return original != null ? original : rel.stripped();
  }

  /** Visits a tree, and the trees of its subqueries. */
  public static void forEach(RelNode rel, Consumer<RelNode> visitor) {
    RelNode node = strip(rel);
    visitor.accept(node);
    node.getInputs().forEach(input -> forEach(input, visitor));
    RexNodes.find(RexSubQuery.class, node::accept)
        .forEach(subQuery -> forEach(subQuery.rel, visitor));
  }

  public static List<RelNode> nodes(RelNode rel) {
    List<RelNode> nodes = new ArrayList<>();
    forEach(rel, nodes::add);
    return nodes;
  }

  public static <T> List<T> nodes(RelNode rel, Class<T> kind) {
    return nodes(rel).stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The expressions of one node. */
  public static List<RexNode> expressions(RelNode node) {
    return node instanceof Project project
        ? project.getProjects()
        : node instanceof Filter filter
            ? List.of(filter.getCondition())
            : node instanceof Join join ? List.of(join.getCondition()) : List.of();
  }

  /** The fields of a projection or a calc; for any other node, those of its first input. */
  public static List<RexNode> projects(RelNode node) {
    return node instanceof Project project
        ? project.getProjects()
        : node instanceof Calc calc
            ? calc.getProgram().expandList(calc.getProgram().getProjectList())
            : RexNodes.fieldsOf(node.getInput(0));
  }

  /** Whether an expression, or any part of it, passes a test. */
  public static boolean anyPart(RexNode expression, Predicate<RexNode> test) {
    return test.test(expression)
        || (expression instanceof RexCall call
            && call.getOperands().stream().anyMatch(operand -> anyPart(operand, test)));
  }

  /** The nodes from a node's parent up to the root of a tree; null if it is not in the tree. */
  public static @Nullable List<RelNode> ancestors(RelNode root, RelNode target) {
    RelNode node = strip(root);
    if (node == target) {
      return new ArrayList<>();
    }
    for (RelNode input : node.getInputs()) {
      List<RelNode> path = ancestors(input, target);
      if (path != null) {
        path.add(node);
        return path;
      }
    }
    return null;
  }

  /**
   * Rebuilds a tree from the leaves up. A planner's vertices and subsets count as leaves. Returns
   * the very same tree if nothing changes.
   */
  public static RelNode transform(RelNode rel, UnaryOperator<RelNode> change) {
    List<RelNode> inputs = rel.getInputs().stream().map(input -> transform(input, change)).toList();
    return change.apply(inputs.equals(rel.getInputs()) ? rel : rel.copy(rel.getTraitSet(), inputs));
  }

  /** The correlation variables that a tree reads and does not itself set. */
  public static Set<CorrelationId> outerReferences(RelNode rel) {
    Set<CorrelationId> read = new HashSet<>();
    Set<CorrelationId> set = new HashSet<>();
    for (RelNode node : nodes(rel)) {
      set.addAll(node.getVariablesSet());
      RexNodes.find(RexCorrelVariable.class, node::accept)
          .forEach(variable -> read.add(variable.id));
    }
    read.removeAll(set);
    return read;
  }

  /** Returns the properties of the connection that a planner works for, or their defaults. */
  public static CalciteConnectionConfig config(RelOptPlanner planner) {
    return planner
        .getContext()
        .maybeUnwrap(CalciteConnectionConfig.class)
        .orElse(CalciteConnectionConfig.DEFAULT);
  }
}
