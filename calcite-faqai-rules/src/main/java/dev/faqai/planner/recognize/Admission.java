// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.FaqAi;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.adapter.jdbc.JdbcTable;
import org.apache.calcite.interpreter.BindableConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.TableModify;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Decides whether a replacement may stand in its statement. It works from lists of what is known to
 * be safe, so that whatever a host or a later Calcite adds keeps its stock plan.
 */
final class Admission {
  /** The nodes that may stand above or below the operator; by name, since some are new. */
  private static final Set<String> NODES =
      Stream.of(
              "core.Collect",
              "core.Sample",
              "core.Uncollect",
              "logical.LogicalAggregate",
              "logical.LogicalAsofJoin",
              "logical.LogicalCalc",
              "logical.LogicalConditionalCorrelate",
              "logical.LogicalCorrelate",
              "logical.LogicalExchange",
              "logical.LogicalFilter",
              "logical.LogicalIntersect",
              "logical.LogicalJoin",
              "logical.LogicalMatch",
              "logical.LogicalMinus",
              "logical.LogicalProject",
              "logical.LogicalRepeatUnion",
              "logical.LogicalSort",
              "logical.LogicalSortExchange",
              "logical.LogicalTableFunctionScan",
              "logical.LogicalTableModify",
              "logical.LogicalTableSpool",
              "logical.LogicalUnion",
              "logical.LogicalValues",
              "logical.LogicalWindow")
          .map(name -> "org.apache.calcite.rel." + name)
          .collect(Collectors.toUnmodifiableSet());

  private Admission() {}

  /**
   * Returns the replacement of a node as it may be used, or throws {@link Declined}.
   *
   * @param ancestors from the node's parent up; null in a planner that keeps the original as an
   *     alternative, where a node has no one parent
   */
  static RelNode admit(
      RelNode original, RelNode replacement, @Nullable List<RelNode> ancestors, Policy policy) {
    List<RelNode> neighbours = Plans.nodes(original);
    neighbours.addAll(Objects.requireNonNullElse(ancestors, List.of()));
    if (neighbours.stream().anyMatch(Sources::isStream)) {
      throw new Declined("it reads a stream, and the operator gives no row before its inputs end");
    } else if (!policy.isEnumerable()) {
      return replacement;
    }
    neighbours.forEach(Admission::checkModification);
    if (policy.mode() == FaqAiMode.FORCE) {
      return replacement;
    }
    neighbours.forEach(Admission::checkKnown);
    Plans.forEach(original, Admission::checkOperators);
    return new RemoteJoins(policy.stock()).admit(original, replacement, ancestors);
  }

  private static void checkModification(RelNode node) {
    if (!(node instanceof TableModify modify)) {
      return;
    } else if (modify.getTable().unwrap(JdbcTable.class) != null) {
      throw new Declined("it writes to a JDBC table, which takes only rows from its own database");
    } else if (!modify.isInsert()) {
      throw new Declined(
          "its rows say which rows to change, and only an INSERT is known to take the operator's");
    }
  }

  private static void checkKnown(RelNode node) {
    if (node instanceof TableScan) {
      Convention convention = node.getConvention();
      if (convention != null
          && convention != Convention.NONE
          && convention != EnumerableConvention.INSTANCE
          && convention != BindableConvention.INSTANCE
          && !(convention instanceof JdbcConvention)) {
        throw unknown("a table of the " + convention + " adapter, which may run the join itself");
      }
    } else if (!(node instanceof FaqAi) && !NODES.contains(node.getClass().getName())) {
      throw unknown(
          "a " + node.getRelTypeName() + ", which the operator is not known to work with");
    }
  }

  private static void checkOperators(RelNode node) {
    Predicate<RexNode> borrows =
        part -> part instanceof RexCall call && borrowsAKind(call.getOperator());
    if ((node instanceof Aggregate aggregate
            && aggregate.getAggCallList().stream()
                .anyMatch(call -> borrowsAKind(call.getAggregation())))
        || Plans.expressions(node).stream().anyMatch(one -> Plans.anyPart(one, borrows))) {
      throw unknown("a function of the host's that passes for one of Calcite's");
    }
  }

  /** The rules go by an operator's kind, which for a host's own may not be its meaning. */
  private static boolean borrowsAKind(SqlOperator operator) {
    return operator.getKind() != SqlKind.OTHER
        && operator.getKind() != SqlKind.OTHER_FUNCTION
        && (operator instanceof SqlUserDefinedFunction
            || operator instanceof SqlUserDefinedAggFunction
            || !operator.getClass().getName().startsWith("org.apache.calcite."));
  }

  private static Declined unknown(String what) {
    return new Declined("its plan has " + what + "; mode FORCE takes it all the same");
  }
}
