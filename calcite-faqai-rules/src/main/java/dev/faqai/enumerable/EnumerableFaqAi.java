// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.translate.Translation;
import dev.faqai.rel.FaqAi;
import dev.faqai.rel.LogicalFaqAi;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.DeriveMode;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;

/** A {@link FaqAi} in the Enumerable convention. Its generated code is one call to the executor. */
public final class EnumerableFaqAi extends FaqAi implements EnumerableRel {
  private final Map<Integer, ColumnarScan> columnarScans;

  private EnumerableFaqAi(
      FaqAi original,
      RelTraitSet traits,
      List<RelNode> inputs,
      JoinQuery query,
      Translation translation,
      Map<Integer, ColumnarScan> columnarScans) {
    super(original.getCluster(), traits, inputs, query, translation, original.getRowType());
    this.columnarScans = columnarScans;
  }

  static EnumerableFaqAi create(LogicalFaqAi logical, List<RelNode> inputs) {
    Map<Integer, ColumnarScan> scans = new HashMap<>();
    for (int i = 0; i < inputs.size(); i++) {
      ColumnarScan scan = ColumnarScan.of(logical.getInput(i));
      if (scan != null) {
        scans.put(i, scan);
      }
    }
    return new EnumerableFaqAi(
        logical,
        logical.getCluster().traitSetOf(EnumerableConvention.INSTANCE),
        inputs,
        logical.query(),
        logical.translation(),
        scans);
  }

  @Override
  protected FaqAi copy(
      RelTraitSet traits, List<RelNode> newInputs, JoinQuery newQuery, Translation newTranslation) {
    return new EnumerableFaqAi(this, traits, newInputs, newQuery, newTranslation, columnarScans);
  }

  /** Throws now if Calcite cannot compile an expression that a run may come to need. */
  void checkScalars() {
    RelOptCluster cluster = getCluster();
    new ScalarCompiler(
            translation().expressions(),
            cluster.getRexBuilder(),
            (JavaTypeFactory) cluster.getTypeFactory(),
            Plans.config(cluster.getPlanner()).conformance())
        .check();
  }

  @Override
  public DeriveMode getDeriveMode() {
    return DeriveMode.PROHIBITED;
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer prefer) {
    BlockBuilder block = new BlockBuilder();
    SourcePlan sources = new SourcePlan(this, columnarScans);
    List<Expression> enumerables = new ArrayList<>();
    BitSet scalarSources = new BitSet();
    for (EnumerableRel child : sources.enumerated()) {
      Result result = child.implement(implementor, Prefer.ARRAY);
      Expression rows = block.append("input", result.block);
      scalarSources.set(enumerables.size(), result.format == JavaRowFormat.SCALAR);
      enumerables.add(
          result.format == JavaRowFormat.SCALAR
              ? rows
              : result.physType.convertTo(rows, JavaRowFormat.ARRAY));
    }
    PhysType physType =
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY);
    BoundOperator operator =
        new BoundOperator(
            this,
            sources,
            scalarSources,
            new ScalarCompiler(
                translation().expressions(),
                getCluster().getRexBuilder(),
                implementor.getTypeFactory(),
                implementor.getConformance()));
    block.add(
        Expressions.return_(
            null,
            Expressions.call(
                implementor.stash(operator, BoundOperator.class),
                "execute",
                DataContext.ROOT,
                Expressions.newArrayInit(Enumerable.class, enumerables))));
    return implementor.result(physType, block.toBlock());
  }
}
