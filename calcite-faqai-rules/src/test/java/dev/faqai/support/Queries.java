// SPDX-License-Identifier: Apache-2.0
package dev.faqai.support;

import com.google.common.collect.Lists;
import dev.faqai.FaqAiPrograms;
import dev.faqai.FaqAiRules;
import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.FaqAi;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.DataContexts;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexExecutable;
import org.apache.calcite.rex.RexExecutorImpl;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.tools.Programs;

/** SQL over {@link Tables} as the pieces that the planner's classes take. */
public final class Queries {
  public static final Host HOST = new Host(new Tables(1, 12).schema());

  private Queries() {}

  /** Returns expressions as they are written, over the fields of a, b and c. */
  public static Project select(String expressions) {
    return (Project) HOST.logical("SELECT " + expressions + " FROM a, b, c");
  }

  public static RexNode expression(String expression) {
    return select(expression).getProjects().get(0);
  }

  public static List<RelNode> scans(RelNode plan) {
    return Plans.nodes(plan).stream().filter(TableScan.class::isInstance).toList();
  }

  public static FaqAi operator(String sql) {
    return (FaqAi)
        Plans.nodes(HOST.plan(sql, FaqAiPrograms.rewrite(FaqAiMode.FORCE))).stream()
            .filter(FaqAi.class::isInstance)
            .findFirst()
            .orElseThrow();
  }

  /** Runs a logical plan, which may have operators. */
  public static List<String> rows(RelNode plan) {
    RelOptPlanner planner = plan.getCluster().getPlanner();
    planner.addRule(FaqAiRules.TO_ENUMERABLE);
    RelTraitSet traits = plan.getTraitSet().replace(EnumerableConvention.INSTANCE);
    return HOST.rows(Programs.standard().run(planner, plan, traits, List.of(), List.of()));
  }

  /** Compiles an expression with Calcite's own executor, as a function of all fields. */
  public static Function<Object[], Object> stock(Project over, RexNode expression) {
    RexExecutable code =
        RexExecutorImpl.getExecutable(
            over.getCluster().getRexBuilder(), List.of(expression), over.getInput().getRowType());
    return row -> {
      code.setDataContext(DataContexts.of(Map.of("inputRecord", row)));
      return code.execute()[0];
    };
  }

  /** Returns the rows of the product of a, b and c. */
  public static List<Object[]> product() {
    List<List<Object[]>> tables =
        Stream.of("a", "b", "c")
            .map(
                name ->
                    ((ScannableTable) HOST.schema().getTable(name))
                        .scan(DataContexts.EMPTY)
                        .toList())
            .toList();
    return Lists.cartesianProduct(tables).stream()
        .map(rows -> rows.stream().flatMap(Arrays::stream).toArray())
        .toList();
  }
}
