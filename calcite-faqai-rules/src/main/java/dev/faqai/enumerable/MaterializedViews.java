// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.planner.query.Plans;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptLattice;
import org.apache.calcite.plan.RelOptMaterialization;
import org.apache.calcite.plan.RelOptMaterializations;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.rules.CoreRules;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The materialized views and lattices of a host, for one statement. A view may be stale, and is
 * faster than any join, so the statement must read the very tables that its stock plan reads.
 */
record MaterializedViews(
    RelNode statement, List<RelOptMaterialization> materializations, List<RelOptLattice> lattices) {

  /** Whether the stock plan must be found, to see what it reads. */
  boolean mayApply() {
    Set<List<String>> tables = tablesOf(statement);
    return lattices.stream()
            .anyMatch(lattice -> tables.contains(lattice.rootTable().getQualifiedName()))
        || materializations.stream()
            .anyMatch(view -> !Collections.disjoint(tables, tablesOf(view.queryRel)));
  }

  boolean areUsedBy(RelNode stockPlan) {
    return !tablesOf(statement).containsAll(tablesOf(stockPlan));
  }

  /**
   * Returns the logical plan over the views that the stock plan chose; null if that has no join
   * left, or found its views by a rule.
   */
  @Nullable RelNode substitute(RelNode logical, RelNode stockPlan) {
    if (Plans.nodes(stockPlan).stream().noneMatch(Join.class::isInstance)) {
      return null;
    }
    return RelOptMaterializations.useMaterializedViews(logical, materializations).stream()
        .map(substituted -> substituted.left)
        .filter(rel -> scansOf(rel).equals(scansOf(stockPlan)))
        .findFirst()
        .map(MaterializedViews::withoutCalcs)
        .orElse(null);
  }

  private static RelNode withoutCalcs(RelNode rel) {
    HepPlanner planner =
        new HepPlanner(HepProgram.builder().addRuleInstance(CoreRules.CALC_SPLIT).build());
    planner.setRoot(rel);
    return planner.findBestExp();
  }

  private static Set<List<String>> tablesOf(RelNode rel) {
    return scansOf(rel).keySet();
  }

  /** How often each table is read. */
  private static Map<List<String>, Long> scansOf(RelNode rel) {
    return Plans.nodes(rel).stream()
        .filter(node -> node.getInputs().isEmpty())
        .flatMap(leaf -> Stream.ofNullable(leaf.getTable()))
        .collect(Collectors.groupingBy(RelOptTable::getQualifiedName, Collectors.counting()));
  }
}
