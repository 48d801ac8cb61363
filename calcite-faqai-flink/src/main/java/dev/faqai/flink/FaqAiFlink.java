// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink;

import java.net.URL;
import java.security.CodeSource;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.runtime.util.EnvironmentInformation;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.api.internal.TableEnvironmentImpl;
import org.apache.flink.table.delegation.Planner;

/**
 * Adds calcite-faqai to Flink's batch SQL.
 *
 * <pre>{@code
 * TableEnvironment tables = TableEnvironment.create(EnvironmentSettings.inBatchMode());
 * FaqAiFlink.install(tables);
 * tables.executeSql("SELECT COUNT(*) FROM a JOIN b ON a.x < b.y").print();
 * }</pre>
 *
 * <p>The options {@code faqaiMode}, {@code faqaiThreads}, {@code faqaiMemory} and {@code
 * faqaiTempDirectory} are read from the table configuration whenever a query is planned.
 */
public final class FaqAiFlink {
  private static final String FLINK_VERSION = "2.3";
  private static final String INSTALLER = "dev.faqai.flink.planner.Installer";

  private FaqAiFlink() {}

  /**
   * Installs the rules, and has this library's jar sent along with the environment's jobs. It
   * changes no streaming plan, and a second call changes nothing. A planner configuration of your
   * own is kept if it was set before.
   *
   * @throws TableException if this is not the version of Flink that the jar was built for
   */
  public static void install(TableEnvironment tables) {
    if (!(tables instanceof TableEnvironmentImpl environment)) {
      throw new TableException(
          "FaqAi needs a TableEnvironment that Flink created, not a "
              + tables.getClass().getName());
    }
    try {
      PlannerClassLoader.over(environment.getPlanner().getClass().getClassLoader())
          .loadClass(INSTALLER)
          .getMethod("install", Planner.class, TableConfig.class)
          .invoke(null, environment.getPlanner(), tables.getConfig());
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new TableException(
          "FaqAi could not join Flink's planner. It needs Flink "
              + FLINK_VERSION
              + " with flink-table-planner-loader or flink-table-planner_2.12, and no calcite-core"
              + " jar on the class path; this is Flink "
              + EnvironmentInformation.getVersion(),
          e);
    }
    shipJar(tables.getConfig());
  }

  private static void shipJar(TableConfig config) {
    CodeSource source = FaqAiFlink.class.getProtectionDomain().getCodeSource();
    URL location = source == null ? null : source.getLocation();
    if (location != null
        && location.getProtocol().equals("file")
        && location.getPath().endsWith(".jar")) {
      Set<String> jars =
          new LinkedHashSet<>(config.getOptional(PipelineOptions.JARS).orElse(List.of()));
      jars.add(location.toString());
      config.set(PipelineOptions.JARS, List.copyOf(jars));
    }
  }
}
