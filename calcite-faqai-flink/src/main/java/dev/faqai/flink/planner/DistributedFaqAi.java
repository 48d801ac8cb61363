// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The join in many tasks, each with its own partial results. Flink's rules see only its inputs. */
class DistributedFaqAi extends AbstractRelNode {
  final OperatorSpec spec;
  private final List<RelNode> inputs;

  DistributedFaqAi(RelTraitSet traits, List<RelNode> inputs, OperatorSpec spec) {
    super(inputs.get(0).getCluster(), traits);
    this.inputs = new ArrayList<>(inputs);
    this.spec = spec;
    rowType = spec.rowType();
  }

  /** Returns a rule that moves the node and its inputs from one convention to the next. */
  static ConverterRule converter(
      Class<? extends DistributedFaqAi> operand, Convention from, Convention to, Creator creator) {
    return new ConverterRule(
        ConverterRule.Config.INSTANCE.withConversion(operand, from, to, "FaqAiTo" + to.getName())) {
      @Override
      public RelNode convert(RelNode rel) {
        return creator.create(
            rel.getCluster().traitSetOf(to),
            rel.getInputs().stream().map(input -> convert(input, to)).toList(),
            ((DistributedFaqAi) rel).spec);
      }
    };
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return new DistributedFaqAi(traits, newInputs, spec);
  }

  @Override
  public List<RelNode> getInputs() {
    return List.copyOf(inputs);
  }

  @Override
  public void replaceInput(int ordinalInParent, RelNode input) {
    inputs.set(ordinalInParent, input);
    recomputeDigest();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    for (int i = 0; i < inputs.size(); i++) {
      writer.input("input#" + i, inputs.get(i));
    }
    spec.terms().forEach(writer::item);
    return writer;
  }

  /** An estimate that is too low would have Flink broadcast the result. */
  @Override
  public double estimateRowCount(RelMetadataQuery mq) {
    QueryPlan plan = spec.join().plan();
    long read =
        plan.output() == Output.ROWS
            ? plan.variants().get(0).inputs()
            : Scalar.inputsOf(plan.keys());
    return Arrays.stream(Variables.list(read))
        .mapToDouble(input -> mq.getRowCount(inputs.get(input)))
        .reduce(1, (x, y) -> x * y);
  }

  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery mq) {
    double rows = inputs.stream().mapToDouble(mq::getRowCount).sum();
    return planner.getCostFactory().makeCost(rows, rows, 0);
  }

  /** The constructor of a subclass. */
  @FunctionalInterface
  interface Creator {
    RelNode create(RelTraitSet traits, List<RelNode> inputs, OperatorSpec spec);
  }
}
