// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.planner.calcite.CalciteConfig;
import org.apache.flink.table.planner.plan.optimize.program.BatchOptimizeContext;
import org.apache.flink.table.planner.plan.optimize.program.FlinkChainedProgram;
import org.apache.flink.table.planner.utils.TableConfigUtils;
import org.apiguardian.api.API;

/** Replaces the batch program of a table configuration with one that has our phases. */
@API(status = API.Status.INTERNAL)
public final class Installer {
  private static final String PROGRAM = "faqai";

  private Installer() {}

  public static void install(TableConfig config) {
    CalciteConfig before = TableConfigUtils.getCalciteConfig(config);
    FlinkChainedProgram<BatchOptimizeContext> custom =
        before.getBatchProgram().isDefined() ? before.getBatchProgram().get() : null;
    if (custom == null || custom.get(PROGRAM).isEmpty()) {
      FlinkChainedProgram<BatchOptimizeContext> chain = new FlinkChainedProgram<>();
      chain.addLast(PROGRAM, new BatchProgram(custom));
      config.setPlannerConfig(
          CalciteConfig.createBuilder(before).replaceBatchProgram(chain).build());
    }
  }
}
