// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import dev.faqai.execute.QueryRun;
import dev.faqai.explain.Explanation;
import dev.faqai.plan.Settings;
import dev.faqai.query.CalciteVersions;
import dev.faqai.translate.Translation;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What the generated code calls. One serves every execution of a statement, on any thread. */
@API(status = API.Status.INTERNAL)
public final class BoundOperator {
  /** While set, hears what each run on this thread measured. */
  public static final ThreadLocal<BiConsumer<Translation, Explanation.Analysis>> ANALYSES =
      new ThreadLocal<>();

  private final Translation translation;
  private final SourcePlan sources;
  private final BitSet scalarSources;
  private final ScalarCompiler compiler;
  private final boolean isScalar;
  private final RoundingMode rounding;

  BoundOperator(
      EnumerableFaqAi rel, SourcePlan sources, BitSet scalarSources, ScalarCompiler compiler) {
    this.sources = sources;
    this.scalarSources = scalarSources;
    this.compiler = compiler;
    translation = rel.translation();
    isScalar = rel.getRowType().getFieldCount() == 1;
    rounding = CalciteVersions.roundingMode(rel.getCluster().getTypeFactory().getTypeSystem());
  }

  /** Returns the operator's rows: arrays, or bare values if there is one field. */
  public Enumerable<@Nullable Object> execute(DataContext root, Enumerable<?>[] inputs) {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        return new RunEnumerator(() -> start(root, List.of(inputs)));
      }
    };
  }

  private QueryRun start(DataContext root, List<Enumerable<?>> inputs) {
    AtomicBoolean cancelFlag = DataContext.Variable.CANCEL_FLAG.get(root);
    Long timeout = DataContext.Variable.TIMEOUT.get(root);
    CalciteConnection connection = connectionOf(root);
    QueryRun run = new QueryRun(
        translation.plan(),
        sources.sources(inputs, scalarSources),
        sources.uses(),
        Settings.parse(name -> property(root, name)),
        new QueryRun.Host(
            compiler.bind(root),
            rounding,
            () -> cancelFlag != null && cancelFlag.get(),
            Duration.ofMillis(timeout == null ? 0 : timeout),
            ANALYSES.get() != null));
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

  private final class RunEnumerator implements Enumerator<@Nullable Object> {
    private final Supplier<QueryRun> runs;
    private @Nullable QueryRun run;
    private @Nullable Object current;

    RunEnumerator(Supplier<QueryRun> runs) {
      this.runs = runs;
    }

    @Override
    public @Nullable Object current() {
      return current;
    }

    @Override
    public boolean moveNext() {
      run = run == null ? runs.get() : run;
      @Nullable Object[] row = run.next();
      if (row != null) {
        current = isScalar ? row[0] : row;
      }
      return row != null;
    }

    @Override
    public void reset() {
      close();
    }

    @Override
    public void close() {
      QueryRun ended = run;
      run = null;
      BiConsumer<Translation, Explanation.Analysis> listener = ANALYSES.get();
      if (ended != null) {
        ended.close();
        if (listener != null) {
          listener.accept(translation, ended.analysis());
        }
      }
    }
  }
}
