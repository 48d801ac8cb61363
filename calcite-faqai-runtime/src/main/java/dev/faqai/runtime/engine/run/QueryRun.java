// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.run;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import dev.faqai.runtime.engine.aggregate.Aggregation;
import dev.faqai.runtime.engine.aggregate.Grouping;
import dev.faqai.runtime.engine.aggregate.JoinRowCounts;
import dev.faqai.runtime.engine.aggregate.SpillContext;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.explain.Explanation;
import dev.faqai.runtime.engine.load.Loader;
import dev.faqai.runtime.engine.load.Source;
import dev.faqai.runtime.engine.load.SpillFile;
import dev.faqai.runtime.engine.load.Store;
import dev.faqai.runtime.engine.plan.BranchHypergraph;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalars;
import dev.faqai.runtime.engine.plan.Settings;
import dev.faqai.runtime.exec.ClosingIterator;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.WorkCounters;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * One execution of a plan. It reads nothing until the first row is asked for, and closes its
 * sources and files when it ends, fails or is closed.
 */
@API(status = API.Status.INTERNAL)
public final class QueryRun implements AutoCloseable {
  private final Execution execution;
  private final QueryPlan plan;
  private final Host host;
  private final List<Source.Use> uses;
  private final Store store;
  private final Loader loader;
  private final SpillFile groupFile;
  private final JoinRowCounts rowCounts;
  private final Multiset<BranchHypergraph.Choice> choices = LinkedHashMultiset.create();
  // The result in stretches, each of which is computed when the one before has been read.
  private @Nullable Iterator<Iterator<@Nullable Object[]>> stretches;
  private Iterator<@Nullable Object[]> rows = Collections.emptyIterator();
  private int rowsReturned;
  private long busyNanos;

  /** Input {@code i} reads {@code uses.get(i)} of the sources. */
  public QueryRun(
      QueryPlan plan, List<Source> sources, List<Source.Use> uses, Settings settings, Host host) {
    this.plan = plan;
    this.host = host;
    execution =
        new Execution(
            settings.threads(), settings.memory(), settings.tuning(), host.cancelled, host.timeout);
    this.uses = uses;
    store = new Store(execution, sources, uses, WorkBytes.perRow(plan), settings.tempDirectory());
    loader = new Loader(execution, plan, sources, store);
    groupFile = new SpillFile(execution, settings.tempDirectory());
    rowCounts = new JoinRowCounts(host.analyzes && plan.groupingSets().size() <= 1);
  }

  /** Returns the next row, or null after the last. */
  public @Nullable Object @Nullable [] next() {
    try {
      execution.poll(++rowsReturned);
      return rows.hasNext() || nextStretch() ? rows.next() : null;
    } catch (OutOfMemoryError e) {
      throw closeAfter(execution.memory().heapExhausted(e));
    } catch (RuntimeException e) {
      throw closeAfter(e);
    } catch (Error e) {
      throw closeAfter(e);
    }
  }

  /** Moves on to a stretch that has a row, or closes the run if there is none. */
  private boolean nextStretch() {
    long start = System.nanoTime();
    stretches = stretches == null ? start() : stretches;
    while (!rows.hasNext() && stretches.hasNext()) {
      rows = stretches.next();
    }
    busyNanos += System.nanoTime() - start;
    if (!rows.hasNext()) {
      close();
    }
    return rows.hasNext();
  }

  private <T extends Throwable> T closeAfter(T failure) {
    try {
      close();
    } catch (RuntimeException e) {
      failure.addSuppressed(e);
    }
    return failure;
  }

  private Iterator<Iterator<@Nullable Object[]>> start() {
    execution.memory().share();
    Iterator<Inputs> rounds = Chunking.rounds(execution, plan, host.scalars, uses, loader, store);
    return plan.output() == Output.GROUPS
        ? groups(rounds)
        : Iterators.concat(
            Iterators.transform(
                rounds,
                inputs -> {
                  JoinParts parts = partsOf(inputs);
                  return new ClosingIterator<>(
                      plan.output() == Output.ROWS ? joinRows(parts) : perRow(inputs, parts),
                      parts::close);
                }));
  }

  private JoinParts partsOf(Inputs inputs) {
    return new JoinParts(
        execution, plan, host.scalars, inputs, host.analyzes ? choices::add : choice -> {});
  }

  private Iterator<Iterator<@Nullable Object[]>> groups(Iterator<Inputs> rounds) {
    List<Aggregation> aggregations =
        plan.groupingSets().stream()
            .map(set -> aggregation(Grouping.byKeys(plan.keys(), set)))
            .toList();
    rounds.forEachRemaining(
        inputs -> {
          JoinParts parts = partsOf(inputs);
          feed(aggregations, parts.ofPlan(Map.of()), inputs, inputs.areWhole());
          parts.close();
        });
    loader.close();
    return Iterators.concat(aggregations.stream().map(this::rowsOf).toList().iterator());
  }

  private Iterator<Iterator<@Nullable Object[]>> perRow(Inputs inputs, JoinParts parts) {
    boolean whole =
        IntStream.range(1, plan.inputs().size()).allMatch(input -> inputs.chunkCount(input) == 1);
    return Iterators.concat(
        Iterators.transform(
            IntStream.range(0, inputs.chunkCount(0)).iterator(),
            chunk -> {
              Aggregation aggregation =
                  aggregation(Grouping.byRow(inputs.chunk(0, chunk), plan.keys()));
              feed(List.of(aggregation), parts.ofPlan(Map.of(0, chunk)), inputs, whole);
              return rowsOf(aggregation);
            }));
  }

  private Iterator<Iterator<@Nullable Object[]>> joinRows(JoinParts parts) {
    return Iterators.transform(
        Iterables.concat(Iterables.concat(parts.ofPlan(Map.of()))).iterator(),
        branch -> new JoinRows(branch, plan, rowCounts));
  }

  private Iterator<Iterator<@Nullable Object[]>> rowsOf(Aggregation aggregation) {
    return new ClosingIterator<>(
        Iterators.transform(
            aggregation.rows(plan.keys().size()), block -> Arrays.asList(block).iterator()),
        aggregation::close);
  }

  private Aggregation aggregation(Grouping grouping) {
    SpillContext spill =
        new SpillContext(execution, groupFile, Math.max(1, plan.groupingSets().size()));
    return new Aggregation(spill, grouping, plan.aggregates(), host.rounding, rowCounts);
  }

  /** Parts of chunks that were read back from a file must not all be held at once. */
  private static void feed(
      List<Aggregation> aggregations,
      Iterable<List<List<Conjunction>>> combinations,
      Inputs inputs,
      boolean whole) {
    for (List<List<Conjunction>> parts :
        whole
            ? List.<List<List<Conjunction>>>of(ImmutableList.copyOf(Iterables.concat(combinations)))
            : combinations) {
      for (Aggregation aggregation : aggregations) {
        aggregation.add(parts, aggregate -> whole || inputs.arePartitionedFor(aggregate));
      }
    }
  }

  /** Returns what the run has measured so far. */
  public Explanation.Analysis analysis(
      Function<BranchHypergraph.Choice, List<Explanation.Bag>> describe) {
    Map<List<Explanation.Bag>, Long> decompositions = new LinkedHashMap<>();
    choices.forEachEntry(
        (choice, parts) -> decompositions.merge(describe.apply(choice), (long) parts, Long::sum));
    WorkCounters counters = execution.counters();
    Map<String, Duration> times = new LinkedHashMap<>();
    times.put("reading", loader.time());
    times.put("evaluating", Duration.ofNanos(Math.max(0, busyNanos - loader.time().toNanos())));
    return new Explanation.Analysis(
        uses.stream().map(use -> loader.rowsRead(use.source())).toList(),
        rowCounts.joinRows(),
        counters.listedRows(),
        counters.parts(),
        decompositions,
        counters.largestBag(),
        counters.tuplesTouched(),
        counters.kernels(),
        times);
  }

  /** Deletes the temporary files, from any thread. The run fails if it comes to need them. */
  public void deleteFiles() {
    try (SpillFile unused = groupFile) {
      store.file().close();
    }
  }

  @Override
  public void close() {
    stretches = Collections.emptyIterator();
    rows = Collections.emptyIterator();
    execution.memory().leave();
    try (groupFile) {
      loader.close();
    }
  }

  /**
   * What the engine that runs the plan provides.
   *
   * @param rounding how its casts round, which decides the last digit of a mean
   * @param timeout zero for none
   * @param analyzes whether to count the rows of the join, and note the decompositions
   */
  public record Host(
      Scalars scalars,
      RoundingMode rounding,
      BooleanSupplier cancelled,
      Duration timeout,
      boolean analyzes) {}
}
