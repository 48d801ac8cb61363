// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.faqai.support.Queries;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexSubQuery;
import org.junit.jupiter.api.Test;

class PlansTest {
  private final RelNode plan =
      Queries.HOST.logical("SELECT x FROM a WHERE EXISTS (SELECT 1 FROM b WHERE a.x < b.x)");
  private final Filter filter = (Filter) plan.getInput(0);

  @Test
  void nodesIncludeThoseOfSubqueries() {
    assertThat(Plans.nodes(plan)).filteredOn(TableScan.class::isInstance).hasSize(2);
  }

  @Test
  void ancestorsRunFromTheParentToTheRoot() {
    assertThat(Plans.ancestors(plan, filter.getInput())).containsExactly(filter, plan);
    assertThat(Plans.ancestors(filter, plan)).isNull();
  }

  @Test
  void onlyTheSubqueryRefersToAnOuterRow() {
    assertThat(Plans.outerReferences(((RexSubQuery) filter.getCondition()).rel)).hasSize(1);
    assertThat(Plans.outerReferences(plan)).isEmpty();
  }

  @Test
  void aTransformationCopiesOnlyWhatIsAboveAChange() {
    assertThat(Plans.transform(plan, node -> node)).isSameAs(plan);
    RelNode changed =
        Plans.transform(plan, node -> node instanceof Filter ? node.getInput(0) : node);
    assertThat(changed.getInput(0)).isSameAs(filter.getInput());
    assertThat(plan.getInput(0)).isSameAs(filter);
  }

  @Test
  void aPlannersVertexIsLookedThrough() {
    HepPlanner planner = new HepPlanner(HepProgram.builder().build());
    planner.setRoot(plan);
    assertThat(Plans.strip(planner.getRoot())).isInstanceOf(Project.class);
  }
}
