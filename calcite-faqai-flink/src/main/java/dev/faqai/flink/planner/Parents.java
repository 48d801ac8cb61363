// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.FaqAi;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Match;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableFunctionScan;
import org.apache.calcite.rel.core.Window;
import org.apache.flink.table.planner.plan.nodes.calcite.Expand;
import org.apache.flink.table.planner.plan.nodes.calcite.LegacySink;
import org.apache.flink.table.planner.plan.nodes.calcite.Rank;
import org.apache.flink.table.planner.plan.nodes.calcite.Sink;
import org.apache.flink.table.planner.plan.nodes.hive.LogicalDistribution;

/**
 * The nodes that are known to need only rows of their input, and so may stand above the operator.
 */
final class Parents {
  private static final List<Class<? extends RelNode>> KNOWN =
      List.of(
          Aggregate.class,
          Calc.class,
          Correlate.class,
          Expand.class,
          FaqAi.class,
          Filter.class,
          Join.class,
          LegacySink.class,
          LogicalDistribution.class,
          Match.class,
          Project.class,
          Rank.class,
          SetOp.class,
          Sink.class,
          Sort.class,
          TableFunctionScan.class,
          Window.class);

  private Parents() {}

  /** Declines a plan in which any other node is above an operator. */
  static RelNode check(RelNode root) {
    for (RelNode node : Plans.nodes(root)) {
      if (KNOWN.stream().noneMatch(known -> known.isInstance(node))
          && Plans.nodes(node).stream().anyMatch(FaqAi.class::isInstance)) {
        throw new Declined(
            "the join is below a " + node.getRelTypeName() + ", which FaqAi does not know");
      }
    }
    return root;
  }
}
