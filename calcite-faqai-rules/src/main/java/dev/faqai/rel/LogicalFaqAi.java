// SPDX-License-Identifier: Apache-2.0
package dev.faqai.rel;

import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.translate.Translation;
import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apiguardian.api.API;

/** A {@link FaqAi} that is not yet meant for any engine. The rules create it. */
public final class LogicalFaqAi extends FaqAi {
  private LogicalFaqAi(
      RelOptCluster cluster,
      RelTraitSet traits,
      List<RelNode> inputs,
      JoinQuery query,
      Translation translation,
      RelDataType rowType) {
    super(cluster, traits, inputs, query, translation, rowType);
  }

  /** Throws {@link Declined} if the query is beyond the executor. */
  @API(status = API.Status.INTERNAL)
  public static LogicalFaqAi create(List<RelNode> inputs, JoinQuery query, RelDataType rowType) {
    RelOptCluster cluster = inputs.get(0).getCluster();
    return new LogicalFaqAi(
        cluster,
        cluster.traitSetOf(Convention.NONE),
        inputs,
        query,
        Translation.of(cluster.getRexBuilder(), inputs, query),
        rowType);
  }

  @Override
  protected FaqAi copy(
      RelTraitSet traits, List<RelNode> newInputs, JoinQuery newQuery, Translation newTranslation) {
    return new LogicalFaqAi(
        getCluster(), traits, newInputs, newQuery, newTranslation, getRowType());
  }
}
