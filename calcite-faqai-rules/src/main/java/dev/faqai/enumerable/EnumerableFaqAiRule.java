// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.rel.LogicalFaqAi;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apiguardian.api.API;

/** Converts a {@link LogicalFaqAi} to an {@link EnumerableFaqAi}. */
@API(status = API.Status.INTERNAL)
public final class EnumerableFaqAiRule extends ConverterRule {
  public static final ConverterRule INSTANCE =
      Config.INSTANCE
          .withConversion(
              LogicalFaqAi.class,
              Convention.NONE,
              EnumerableConvention.INSTANCE,
              "EnumerableFaqAiRule")
          .withRuleFactory(EnumerableFaqAiRule::new)
          .toRule(EnumerableFaqAiRule.class);

  private EnumerableFaqAiRule(Config config) {
    super(config);
  }

  @Override
  public RelNode convert(RelNode rel) {
    // The operator needs no order, so it asks its inputs for none.
    RelTraitSet traits = rel.getCluster().traitSetOf(EnumerableConvention.INSTANCE);
    return EnumerableFaqAi.create(
        (LogicalFaqAi) rel, rel.getInputs().stream().map(input -> convert(input, traits)).toList());
  }
}
