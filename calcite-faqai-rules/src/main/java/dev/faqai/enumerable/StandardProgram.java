// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.query.CalciteVersions;
import dev.faqai.query.Plans;
import dev.faqai.recognize.FaqAiFieldTrimmer;
import dev.faqai.recognize.Phases;
import dev.faqai.rel.FaqAi;
import dev.faqai.rel.LogicalFaqAi;
import java.util.List;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apiguardian.api.API;

/** Calcite's standard program, with the join rules between field trimming and Volcano. */
@API(status = API.Status.INTERNAL)
public final class StandardProgram {
  private StandardProgram() {}

  /** The subquery phase must have run already, before anything decorrelates the plan. */
  public static Program of(Phases phases) {
    RelMetadataProvider metadata = DefaultRelMetadataProvider.INSTANCE;
    Program trimAndRewrite =
        (planner, rel, traits, materializations, lattices) ->
            withConverter(
                planner,
                phases.rewriteJoins(
                    new FaqAiFieldTrimmer(
                            RelFactories.LOGICAL_BUILDER.create(rel.getCluster(), null))
                        .trim(rel)));
    return Programs.sequence(
        Programs.subQuery(metadata),
        CalciteVersions.decorrelate(),
        CalciteVersions.measure(metadata),
        trimAndRewrite,
        (planner, rel, traits, materializations, lattices) ->
            phases.hasFired() ? protectCases(planner, rel) : rel,
        StandardProgram::findBestPlan,
        Programs.calc(metadata));
  }

  /** Returns the plan, having enabled the planner to implement any operator in it. */
  public static RelNode withConverter(RelOptPlanner planner, RelNode rel) {
    if (planner instanceof VolcanoPlanner
        && Plans.nodes(rel).stream().anyMatch(LogicalFaqAi.class::isInstance)) {
      planner.addRule(EnumerableFaqAiRule.INSTANCE);
    }
    return rel;
  }

  /**
   * Reducing a filter that compares a CASE loses the NULL test of a COALESCE, and forgets NaN. Only
   * costs decide whether stock Calcite takes that step, and a rewrite changes the costs; so a plan
   * that still has a CASE outside the operators does without it.
   */
  private static RelNode protectCases(RelOptPlanner planner, RelNode rel) {
    RexShuttle finder =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            if (call.isA(SqlKind.CASE)) {
              planner.removeRule(CoreRules.FILTER_REDUCE_EXPRESSIONS);
            }
            return super.visitCall(call);
          }
        };
    Plans.nodes(rel).stream()
        .filter(node -> !(node instanceof FaqAi))
        .forEach(node -> node.accept(finder));
    return rel;
  }

  /** The step that Calcite has no factory for. */
  private static RelNode findBestPlan(
      RelOptPlanner planner,
      RelNode rel,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    materializations.forEach(planner::addMaterialization);
    lattices.forEach(planner::addLattice);
    planner.setRoot(rel);
    planner.setRoot(rel.getTraitSet().equals(traits) ? rel : planner.changeTraits(rel, traits));
    return planner.chooseDelegate().findBestExp();
  }
}
