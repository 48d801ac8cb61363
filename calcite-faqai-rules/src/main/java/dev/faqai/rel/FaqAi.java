// SPDX-License-Identifier: Apache-2.0
package dev.faqai.rel;

import com.google.common.collect.ImmutableList;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.translate.Descriptions;
import dev.faqai.planner.translate.Translation;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlExplainLevel;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A join of several inputs, and aggregates over it, evaluated as one functional aggregate query
 * with additive inequalities. Its expressions refer to the concatenated fields of the inputs.
 */
public abstract class FaqAi extends AbstractRelNode {
  /**
   * The share of its rows that a join is guessed to keep, and of those that are distinct groups.
   */
  private static final double SELECTIVITY = 0.25;

  private static final double GROUPS_PER_ROW = 0.1;

  private final List<RelNode> inputs;
  private final JoinQuery query;
  private final Translation translation;

  @API(status = API.Status.INTERNAL)
  protected FaqAi(
      RelOptCluster cluster,
      RelTraitSet traits,
      List<RelNode> inputs,
      JoinQuery query,
      Translation translation,
      RelDataType rowType) {
    super(cluster, traits);
    this.inputs = new ArrayList<>(inputs);
    this.query = query;
    this.translation = translation;
    this.rowType = rowType;
  }

  @API(status = API.Status.INTERNAL)
  public JoinQuery query() {
    return query;
  }

  @API(status = API.Status.INTERNAL)
  public Translation translation() {
    return translation;
  }

  @API(status = API.Status.INTERNAL)
  protected abstract FaqAi copy(
      RelTraitSet traits, List<RelNode> newInputs, JoinQuery newQuery, Translation newTranslation);

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return copy(traits, newInputs, query, translation);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    JoinQuery changed = query.map(shuttle::apply);
    return changed.equals(query)
        ? this
        : copy(
            traitSet,
            inputs,
            changed,
            Translation.of(getCluster().getRexBuilder(), inputs, changed));
  }

  @Override
  public List<RelNode> getInputs() {
    return ImmutableList.copyOf(inputs);
  }

  @Override
  public void replaceInput(int ordinalInParent, RelNode input) {
    inputs.set(ordinalInParent, input);
    recomputeDigest();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    super.explainTerms(writer);
    for (int i = 0; i < inputs.size(); i++) {
      writer.input("input#" + i, inputs.get(i));
    }
    writer
        .item("join", query.tree().toString())
        .item("output", query.output().name())
        .itemIf("keys", toText(query.keys()), !query.keys().isEmpty())
        .itemIf(
            "groups",
            toText(query.groupingSets()),
            query.groupingSets().size() > 1
                || query.groupingSets().stream().anyMatch(set -> set.size() < query.keys().size()))
        .itemIf("calls", toText(query.calls()), !query.calls().isEmpty());
    // The rest follows from the above, so a digest does without it.
    if (writer.getDetailLevel() != SqlExplainLevel.DIGEST_ATTRIBUTES) {
      writer.item("bags", Descriptions.bagsOf(translation));
      translation.hypergraphs().widths().forEach(writer::item);
    }
    return writer;
  }

  private static String toText(List<?> items) {
    return items.stream().map(Object::toString).collect(Collectors.joining(", "));
  }

  @Override
  public double estimateRowCount(RelMetadataQuery mq) {
    if (query.output() == Output.PER_ROW) {
      return mq.getRowCount(inputs.get(0));
    } else if (query.output() == Output.ROWS) {
      return Math.max(
          1,
          crossProduct(mq, translation.plan().variants().get(0).inputs())
              * Math.pow(SELECTIVITY, (double) query.tree().conditions().count()));
    }
    List<Scalar> keys = translation.plan().keys();
    double rows = 0;
    for (List<Integer> set : query.groupingSets()) {
      long read = Variables.union(set, key -> keys.get(key).inputs());
      rows += Math.max(1, GROUPS_PER_ROW * crossProduct(mq, read));
    }
    return rows;
  }

  private double crossProduct(RelMetadataQuery mq, long some) {
    return Arrays.stream(Variables.list(some))
        .mapToDouble(input -> mq.getRowCount(inputs.get(input)))
        .reduce(1, (x, y) -> x * y);
  }

  /**
   * The inputs, the output, and N^w for the largest input N and the relaxed submodular width w.
   * Logarithmic factors are left out, as Calcite leaves them out of a merge join.
   */
  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    DoubleSummaryStatistics sizes =
        inputs.stream().mapToDouble(mq::getRowCount).summaryStatistics();
    double work =
        sizes.getSum()
            + Math.pow(sizes.getMax(), translation.hypergraphs().exponent().value().doubleValue())
            + mq.getRowCount(this);
    return planner.getCostFactory().makeCost(Math.min(work, Double.MAX_VALUE / 2), 0, 0);
  }
}
