// SPDX-License-Identifier: Apache-2.0
package dev.faqai.query;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apiguardian.api.API;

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
    node.accept(
        new RexShuttle() {
          @Override
          public RexNode visitSubQuery(RexSubQuery subQuery) {
            forEach(subQuery.rel, visitor);
            return super.visitSubQuery(subQuery);
          }
        });
  }

  public static List<RelNode> nodes(RelNode rel) {
    List<RelNode> nodes = new ArrayList<>();
    forEach(rel, nodes::add);
    return nodes;
  }

  /** The correlation variables that a tree reads and does not itself set. */
  public static Set<CorrelationId> outerReferences(RelNode rel) {
    Set<CorrelationId> read = new HashSet<>();
    Set<CorrelationId> set = new HashSet<>();
    forEach(
        rel,
        node -> {
          set.addAll(node.getVariablesSet());
          node.accept(
              new RexShuttle() {
                @Override
                public RexNode visitCorrelVariable(RexCorrelVariable variable) {
                  read.add(variable.id);
                  return variable;
                }
              });
        });
    read.removeAll(set);
    return read;
  }
}
