// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.api.config.OptimizerConfigOptions;
import org.apache.flink.table.delegation.Planner;
import org.apache.flink.table.planner.calcite.CalciteConfig;
import org.apache.flink.table.planner.calcite.CalciteConfigBuilder;
import org.apache.flink.table.planner.calcite.FlinkRelFactories;
import org.apache.flink.table.planner.delegation.PlannerBase;
import org.apache.flink.table.planner.plan.optimize.program.BatchOptimizeContext;
import org.apache.flink.table.planner.plan.optimize.program.FlinkChainedProgram;
import org.apache.flink.table.planner.utils.TableConfigUtils;
import org.apiguardian.api.API;

/** Gives a table configuration a batch program that has our phases, and our hints. */
@API(status = API.Status.INTERNAL)
public final class Installer {
  private static final String PROGRAM = "faqai";

  private Installer() {}

  public static void install(Planner planner, TableConfig config) {
    CalciteConfig before = TableConfigUtils.getCalciteConfig(config);
    FlinkChainedProgram<BatchOptimizeContext> custom =
        before.getBatchProgram().isDefined() ? before.getBatchProgram().get() : null;
    if (custom == null || custom.get(PROGRAM).isEmpty()) {
      FlinkChainedProgram<BatchOptimizeContext> chain = new FlinkChainedProgram<>();
      chain.addLast(PROGRAM, new BatchProgram((PlannerBase) planner, custom));
      CalciteConfigBuilder after = CalciteConfig.createBuilder(before).replaceBatchProgram(chain);
      if (before.getSqlToRelConverterConfig().isEmpty()) {
        after.replaceSqlToRelConverterConfig(converterWithHints(config));
      }
      config.setPlannerConfig(after.build());
    }
  }

  /** Flink's own settings, which it applies only if it is given none, and our hints. */
  private static SqlToRelConverter.Config converterWithHints(TableConfig config) {
    return SqlToRelConverter.config()
        .withTrimUnusedFields(false)
        .withHintStrategyTable(QueryHints.strategies())
        .withInSubQueryThreshold(Integer.MAX_VALUE)
        .withExpand(false)
        .withRelBuilderFactory(FlinkRelFactories.FLINK_REL_BUILDER())
        .addRelBuilderConfigTransform(
            builder ->
                config
                        .getConfiguration()
                        .get(OptimizerConfigOptions.TABLE_OPTIMIZER_SQL2REL_PROJECT_MERGE_ENABLED)
                    ? builder
                    : builder.withBloat(-1));
  }
}
