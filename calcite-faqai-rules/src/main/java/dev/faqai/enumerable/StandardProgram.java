// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.query.CalciteVersions;
import dev.faqai.query.Plans;
import dev.faqai.recognize.FaqAiFieldTrimmer;
import dev.faqai.recognize.Phases;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Calcite's standard program, or the host's own, with the join rules before Volcano. It keeps the
 * statement as it was, and returns to that if the operator is in the way.
 */
@API(status = API.Status.INTERNAL)
public final class StandardProgram implements Program {
  private static final RelMetadataProvider METADATA = DefaultRelMetadataProvider.INSTANCE;

  private final Phases phases;
  private final RelNode statement;
  private final Program logical;
  private final Program physical;

  /**
   * The program is for one statement, which it is given after the subquery phase.
   *
   * @param statement the statement before that phase
   * @param custom the host's program, if it has one
   */
  public StandardProgram(Phases phases, RelNode statement, @Nullable Program custom) {
    this.phases = phases;
    this.statement = statement;
    logical =
        custom != null
            ? Programs.sequence()
            : Programs.sequence(
                Programs.subQuery(METADATA),
                CalciteVersions.decorrelate(),
                CalciteVersions.measure(METADATA),
                (planner, rel, traits, materializations, lattices) ->
                    new FaqAiFieldTrimmer(
                            RelFactories.LOGICAL_BUILDER.create(rel.getCluster(), null))
                        .trim(rel));
    physical =
        custom != null
            ? custom
            : Programs.sequence(StandardProgram::findBestPlan, Programs.calc(METADATA));
  }

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode rel,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    Run run =
        new Run(planner, traits, materializations, lattices, phases.hasFired() ? statement : rel);
    try {
      return run.plan(rel);
    } catch (RuntimeException | AssertionError | StackOverflowError | LinkageError e) {
      if (!phases.fallsBackAfter(e)) {
        throw e;
      }
      return run.stockPlan();
    }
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

  /** Plans the statement, perhaps more than once, in one planner. */
  private final class Run {
    private final RelOptPlanner planner;
    private final RelTraitSet traits;
    private final List<RelOptMaterialization> materializations;
    private final List<RelOptLattice> lattices;
    private final RelNode untouched;
    private final List<RelOptMaterialization> plannersOwn;
    private @Nullable RelNode stockLogical;
    private @Nullable RelNode stockPlan;
    private boolean isPlannerUsed;

    Run(
        RelOptPlanner planner,
        RelTraitSet traits,
        List<RelOptMaterialization> materializations,
        List<RelOptLattice> lattices,
        RelNode untouched) {
      this.planner = planner;
      this.traits = traits;
      this.materializations = materializations;
      this.lattices = lattices;
      this.untouched = untouched;
      plannersOwn = List.copyOf(planner.getMaterializations());
    }

    RelNode plan(RelNode rel) {
      RelNode prepared = logical.run(planner, rel, traits, materializations, lattices);
      stockLogical = phases.hasFired() ? null : prepared;
      RelNode rewritten = phases.rewriteJoins(prepared);
      if (!phases.hasFired()) {
        return stockPlan();
      }
      MaterializedViews views =
          new MaterializedViews(
              statement,
              Stream.concat(materializations.stream(), plannersOwn.stream()).toList(),
              lattices);
      if (views.mayApply() && views.areUsedBy(stockPlan())) {
        RelNode overViews = views.substitute(stockLogical(), stockPlan());
        rewritten = overViews == null ? null : phases.rewriteJoins(overViews);
        if (rewritten == null || rewritten == overViews) {
          phases.abandon("Calcite answers it from a materialized view");
          return stockPlan();
        }
      }
      return planWithOperator(rewritten);
    }

    private RelNode stockLogical() {
      if (stockLogical == null) {
        stockLogical = logical.run(planner, untouched, traits, materializations, lattices);
      }
      return stockLogical;
    }

    RelNode stockPlan() {
      if (stockPlan == null) {
        RelNode rel = stockLogical();
        startAfresh(plannersOwn);
        stockPlan = physical.run(planner, rel, traits, materializations, lattices);
      }
      return stockPlan;
    }

    /** Calcite's matching of views fails on a node that it does not know, so it is given none. */
    private RelNode planWithOperator(RelNode rel) {
      boolean hidesViews = isPlannerUsed;
      startAfresh(List.of());
      RelNode plan;
      try (OperatorRules rules = new OperatorRules(planner)) {
        plan = physical.run(planner, rel, traits, List.of(), List.of());
      } finally {
        if (hidesViews) {
          plannersOwn.forEach(planner::addMaterialization);
        }
      }
      for (RelNode node : Plans.nodes(plan)) {
        if (node instanceof EnumerableFaqAi operator) {
          operator.checkScalars();
        }
      }
      return plan;
    }

    /** Makes a planner that has been used forget all but its rules. */
    private void startAfresh(List<RelOptMaterialization> kept) {
      if (isPlannerUsed) {
        List<RelOptRule> rules = List.copyOf(planner.getRules());
        planner.clear();
        rules.forEach(planner::addRule);
        kept.forEach(planner::addMaterialization);
        statement.getCluster().invalidateMetadataQuery();
      }
      isPlannerUsed = true;
    }
  }
}
