// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.recognize.FaqAiFieldTrimmer;
import dev.faqai.planner.recognize.Phases;
import dev.faqai.planner.recognize.RemoteWork;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Calcite's standard program, or the host's own, with the join rules before Volcano. It keeps the
 * statement as it was, and returns to that if the operator is in the way.
 */
@API(status = API.Status.INTERNAL)
public final class StandardProgram implements Program {
  private static final Logger LOGGER = LoggerFactory.getLogger(StandardProgram.class);
  private static final RelMetadataProvider METADATA = DefaultRelMetadataProvider.INSTANCE;

  private final Phases phases;
  private final RelNode statement;
  private final UnaryOperator<RelNode> preparation;
  private final Program logical;
  private final Program physical;

  /**
   * The program is for one statement.
   *
   * @param preparation what the host does to a statement between {@link #begin} and the program
   * @param custom the host's program, if it has one
   */
  public StandardProgram(
      Phases phases,
      RelNode statement,
      UnaryOperator<RelNode> preparation,
      @Nullable Program custom) {
    this.preparation = preparation;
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

  /**
   * Returns what the program is to be given. The subquery phase must see a statement before
   * anything decorrelates it; but where it needs the stock plan, it waits for the program.
   */
  public RelNode begin() {
    return phases.wantsStockPlanOf(statement) ? statement : phases.rewriteSubQueries(statement);
  }

  @Override
  public RelNode run(
      RelOptPlanner planner,
      RelNode rel,
      RelTraitSet traits,
      List<RelOptMaterialization> materializations,
      List<RelOptLattice> lattices) {
    Run run =
        new Run(
            planner,
            traits,
            materializations,
            lattices,
            phases.hasFired() ? () -> preparation.apply(statement) : () -> rel);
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
    private final Supplier<RelNode> untouched;
    private final List<RelOptMaterialization> plannersOwn;
    private @Nullable RelNode stockLogical;
    private @Nullable RelNode stockPlan;
    private boolean isPlannerUsed;

    Run(
        RelOptPlanner planner,
        RelTraitSet traits,
        List<RelOptMaterialization> materializations,
        List<RelOptLattice> lattices,
        Supplier<RelNode> untouched) {
      this.planner = planner;
      this.traits = traits;
      this.materializations = materializations;
      this.lattices = lattices;
      this.untouched = untouched;
      plannersOwn = List.copyOf(planner.getMaterializations());
    }

    RelNode plan(RelNode rel) {
      boolean hasWaited = phases.wantsStockPlanOf(statement);
      RemoteWork remote = hasWaited && hasStockPlan() ? RemoteWork.of(stockPlan()) : null;
      RelNode begun = rel;
      if (hasWaited) {
        phases.setStock(remote);
        RelNode changed = phases.rewriteSubQueries(statement);
        begun = phases.hasFired() ? preparation.apply(changed) : rel;
      }
      RelNode rewritten =
          phases.rewriteJoins(
              phases.hasFired()
                  ? logical.run(planner, begun, traits, materializations, lattices)
                  : stockLogical());
      if (!phases.hasFired()) {
        return stockPlan();
      }
      if (remote != null && Plans.nodes(stockPlan()).stream().noneMatch(BiRel.class::isInstance)) {
        phases.abandon("Calcite finds that it needs no join, and leaves the rest to the database");
        return stockPlan();
      }
      MaterializedViews views =
          new MaterializedViews(
              statement,
              Stream.concat(materializations.stream(), plannersOwn.stream()).toList(),
              lattices);
      if (views.mayApply() && hasStockPlan() && views.areUsedBy(stockPlan())) {
        RelNode overViews = views.substitute(stockLogical(), stockPlan());
        rewritten = overViews == null ? null : phases.rewriteJoins(overViews);
        if (rewritten == null || rewritten == overViews) {
          phases.abandon("Calcite answers it from a materialized view");
          return stockPlan();
        }
      }
      RelNode plan = planWithOperator(rewritten);
      if (remote != null && !remote.agreesWith(RemoteWork.of(plan))) {
        phases.abandon(
            "with the operator, a database would not evaluate the expressions that it does"
                + " without");
        return stockPlan();
      }
      return plan;
    }

    /** Calcite cannot plan every statement that the rules can. */
    private boolean hasStockPlan() {
      try {
        stockPlan();
        return true;
      } catch (RuntimeException | AssertionError e) {
        LOGGER.debug("The statement has no stock plan", e);
        return false;
      }
    }

    private RelNode stockLogical() {
      if (stockLogical == null) {
        stockLogical = logical.run(planner, untouched.get(), traits, materializations, lattices);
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
      Plans.nodes(plan, EnumerableFaqAi.class).forEach(EnumerableFaqAi::checkScalars);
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
