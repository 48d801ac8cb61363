// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.planner.query.CalciteVersions;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.translate.Descriptions;
import dev.faqai.planner.translate.Translation;
import dev.faqai.runtime.engine.explain.Explanation;
import dev.faqai.runtime.engine.load.Source;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.Settings;
import dev.faqai.runtime.engine.run.QueryRun;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.schema.TransientTable;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What the generated code calls. One serves every execution of a statement, on any thread. */
@API(status = API.Status.INTERNAL)
public final class BoundOperator {
  /** While set, hears what each run on this thread measured. */
  public static final ThreadLocal<BiConsumer<Translation, Explanation.Analysis>> ANALYSES =
      new ThreadLocal<>();

  private static final int FEW_ROWS = 1_024;

  /** Several times what a boxed value takes, so that kept rows are a small share of the memory. */
  private static final int KEPT_BYTES_PER_FIELD = 256;

  private final Translation translation;
  private final SourcePlan sources;
  private final BitSet scalarSources;
  private final ScalarCompiler compiler;
  private final int fieldCount;

  /** Whether it reads the working table of a recursive query, whose rows change in each round. */
  private final boolean isRecursive;

  private final RoundingMode rounding;

  BoundOperator(
      EnumerableFaqAi rel, SourcePlan sources, BitSet scalarSources, ScalarCompiler compiler) {
    this.sources = sources;
    this.scalarSources = scalarSources;
    this.compiler = compiler;
    translation = rel.translation();
    fieldCount = rel.getRowType().getFieldCount();
    isRecursive =
        Plans.nodes(rel).stream()
            .flatMap(node -> Stream.ofNullable(node.getTable()))
            .anyMatch(table -> table.unwrap(TransientTable.class) != null);
    rounding = CalciteVersions.roundingMode(rel.getCluster().getTypeFactory().getTypeSystem());
  }

  /** Returns the operator's rows: arrays, or bare values if there is one field. */
  public Enumerable<@Nullable Object> execute(DataContext root, Enumerable<?>[] inputs) {
    Settings settings = Settings.parse(name -> property(root, name));
    Output output = translation.plan().output();
    OperatorRows rows =
        new OperatorRows(
            () -> start(root, List.of(inputs), settings),
            this::report,
            fieldCount == 1,
            isRecursive || output == Output.ROWS ? 0 : FEW_ROWS,
            isRecursive ? 0 : settings.memory() / KEPT_BYTES_PER_FIELD / fieldCount);
    if (output == Output.GROUPS && !isRecursive) {
      rows.start();
    }
    return rows;
  }

  private void report(QueryRun run) {
    BiConsumer<Translation, Explanation.Analysis> listener = ANALYSES.get();
    if (listener != null) {
      listener.accept(translation, run.analysis(choice -> Descriptions.bags(translation, choice)));
    }
  }

  private QueryRun start(DataContext root, List<Enumerable<?>> inputs, Settings settings) {
    AtomicBoolean cancelFlag = DataContext.Variable.CANCEL_FLAG.get(root);
    Long timeout = DataContext.Variable.TIMEOUT.get(root);
    CalciteConnection connection = connectionOf(root);
    BooleanSupplier cancelled = () -> cancelFlag != null && cancelFlag.get();
    Duration limit = Duration.ofMillis(timeout == null ? 0 : timeout);
    QueryRun.Host host =
        new QueryRun.Host(compiler.bind(root), rounding, cancelled, limit, ANALYSES.get() != null);
    List<Source> read = sources.sources(inputs, scalarSources);
    QueryRun run = new QueryRun(translation.plan(), read, sources.uses(), settings, host);
    if (connection != null) {
      OpenRuns.add(connection, run);
    }
    return run;
  }

  /** A host with no connection can give a setting as a variable of its data context. */
  private static @Nullable String property(DataContext root, String name) {
    Object variable = root.get(name);
    if (variable != null) {
      return variable.toString();
    }
    CalciteConnection connection = connectionOf(root);
    return connection == null ? null : Settings.find(connection.getProperties(), name);
  }

  private static @Nullable CalciteConnection connectionOf(DataContext root) {
    try {
      return root.getQueryProvider() instanceof CalciteConnection connection ? connection : null;
    } catch (UnsupportedOperationException e) {
      return null;
    }
  }
}
