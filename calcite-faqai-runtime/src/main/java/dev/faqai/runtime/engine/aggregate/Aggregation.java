// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import com.google.common.base.Suppliers;
import com.google.common.math.IntMath;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.engine.bind.Answers;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.bind.FreeVariables;
import dev.faqai.runtime.engine.bind.Problems;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.bind.Selection;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The aggregates of one grouping, added up over the disjoint parts of a join. Groups and distinct
 * values spill when they fill their memory.
 */
@API(status = API.Status.INTERNAL)
public final class Aggregation implements AutoCloseable {
  /** Boxing is quick, so a block of rows needs many values to be worth waking a thread for. */
  private static final int BLOCK_FACTOR = 4;

  /** A guess at the most that one answer adds for each key and aggregate. */
  private static final int BYTES_PER_CELL = 128;

  private final Execution execution;
  private final SpillContext spill;
  private final Grouping grouping;
  private final List<AggregateSpec> aggregates;
  private final Accumulator[] accumulators;
  private final @Nullable Object[] constants;
  private final GroupTable table;
  private final ExternalAggregation overflow;
  private final Map<Integer, DistinctValues> distinct = new TreeMap<>();
  private final JoinRowCounts rowCounts;
  private final Memory.Hold hold;

  public Aggregation(
      SpillContext spill,
      Grouping grouping,
      List<AggregateSpec> aggregates,
      RoundingMode rounding,
      JoinRowCounts rowCounts) {
    this.spill = spill;
    this.grouping = grouping;
    this.aggregates = aggregates;
    this.rowCounts = rowCounts;
    execution = spill.execution();
    accumulators =
        aggregates.stream()
            .map(aggregate -> Accumulator.of(aggregate, rounding))
            .toArray(Accumulator[]::new);
    constants =
        aggregates.stream()
            .map(one -> AccumulatingFunction.of(one.function()).constant(one, grouping::hasKey))
            .toArray();
    table = new GroupTable(grouping, List.of(accumulators));
    overflow = new ExternalAggregation(spill, table);
    for (int i = 0; i < accumulators.length; i++) {
      if (aggregates.get(i).distinct()) {
        distinct.put(
            i, new DistinctValues(spill, aggregates.get(i).arguments(), grouping, accumulators[i]));
      }
    }
    hold = execution.memory().hold("the groups", table.bytes());
  }

  /**
   * Adds parts of the join, each of which is some branches on one scope, at least one.
   *
   * @param exclusive whether no other part of the join has any of an aggregate's values in these
   */
  public void add(List<List<Conjunction>> joinParts, Predicate<AggregateSpec> exclusive) {
    List<Grouping.Part> parts =
        joinParts.stream().flatMap(branches -> grouping.parts(branches).stream()).toList();
    parts.forEach(this::addPart);
    for (int i = 0; i < aggregates.size(); i++) {
      AggregateSpec aggregate = aggregates.get(i);
      if (aggregate.distinct()) {
        List<Grouping.Part> taken =
            parts.stream()
                .map(part -> rowsOf(aggregate, part))
                .filter(part -> !part.branches().isEmpty())
                .toList();
        if (!exclusive.test(aggregate)
            || taken.size() != 1
            || !addDistinctRanges(i, taken.get(0))) {
          for (Grouping.Part part : taken) {
            list(i, part);
          }
        }
      }
    }
  }

  private void addPart(Grouping.Part part) {
    Passes passes = new Passes(part.branches());
    for (int i = 0; i < aggregates.size(); i++) {
      AggregateSpec aggregate = aggregates.get(i);
      if (!aggregate.distinct()
          && constants[i] == null
          && !passes.add(aggregate, accumulators[i])) {
        list(i, rowsOf(aggregate, part));
      }
    }
    if (grouping.needsRows() || rowCounts.countsJoin()) {
      passes.add(part.binder().everything(), this::addPresence);
    }
    Supplier<FreeVariables> free =
        Suppliers.memoize(
            () -> part.grouping().freeVariables(part.scope(), List.of()).preferringRows());
    for (Passes.Pass pass : passes.all()) {
      Consumer<Factor> reader =
          batch -> {
            Factor rows = grouping.needsRows() ? batch.withoutZeros(execution) : batch;
            read(part, free.get(), rows, pass.readers());
          };
      pass.evaluate(part.branches(), free.get()).forEach(all -> all.forEachRemaining(reader));
    }
  }

  /**
   * A group exists even if all its aggregates are zero. The lane is of the kind that costs least.
   */
  private Accumulator.Reader addPresence(Lanes lanes, Selection rows) {
    if (lanes.layout().isIdempotent()) {
      lanes.existence(rows);
      return (weights, groups) -> rowCounts.loseCount();
    }
    int lane = lanes.count(rows);
    return (weights, groups) -> rowCounts.countJoin(weights, lane, groups.length);
  }

  private void read(
      Grouping.Part part, FreeVariables free, Factor batch, List<Accumulator.Reader> readers) {
    forSlices(
        part,
        free.answers(execution, batch),
        (answers, groups) -> readers.forEach(reader -> reader.read(answers.weights(), groups)));
  }

  /** Narrows a part to the rows that pass an aggregate's filter and may have no NULL argument. */
  private static Grouping.Part rowsOf(AggregateSpec aggregate, Grouping.Part part) {
    List<Scalar> terms =
        aggregate.arguments().stream()
            .filter(argument -> argument.isTerm() && part.scope().isDefined(argument))
            .toList();
    return new Grouping.Part(
        part.grouping(),
        part.binder().split(part.branches(), aggregate.filter()).stream()
            .map(branch -> branch.withRows(branch.withoutNulls(terms.stream())))
            .filter(branch -> !branch.isEmpty())
            .toList());
  }

  private void list(int aggregate, Grouping.Part part) {
    if (part.branches().isEmpty()) {
      return;
    }
    FreeVariables free =
        part.grouping()
            .freeVariables(part.scope(), aggregates.get(aggregate).arguments())
            .preferringRows();
    DistinctValues values = distinct.get(aggregate);
    RowAggregator listing = new RowAggregator(aggregates.get(aggregate), accumulators[aggregate]);
    BiConsumer<Answers, int[]> sink =
        values != null
            ? (answers, groups) -> values.add(part.scope(), answers, groups)
            : (answers, groups) -> listing.add(part.scope(), answers, groups);
    for (Conjunction branch : part.branches()) {
      Problems.evaluate(branch, free, values == null && listing.needsCounts())
          .forEachRemaining(
              batch -> {
                Answers answers = free.answers(execution, batch);
                free.countListed(execution, answers);
                forSlices(part, answers, sink);
              });
    }
  }

  private boolean addDistinctRanges(int aggregate, Grouping.Part part) {
    Scope scope = part.scope();
    List<Scalar> arguments = aggregates.get(aggregate).arguments();
    if (part.branches().size() != 1
        || arguments.size() != 1
        || !arguments.get(0).isTerm()
        || !scope.isDefined(arguments.get(0))
        || !part.grouping().isDirect(scope)) {
      return false;
    }
    Accumulator.Factorization factorization =
        accumulators[aggregate].factorize(scope, List.of(Arithmetic.of(arguments.get(0))));
    if (factorization == null) {
      return false;
    }
    Conjunction branch = part.branches().get(0);
    Lanes lanes = new Lanes(part.branches());
    Accumulator.Reader reader = factorization.addTo(lanes, branch.rows());
    FreeVariables free = part.grouping().freeVariables(scope, List.of());
    Factor sums =
        DistinctRanges.sum(scope, Problems.of(branch, free, lanes.weights()), arguments.get(0));
    if (sums != null) {
      read(part, free, sums, List.of(reader));
    }
    return sums != null;
  }

  /** Hands on answers with their groups, so few at a time that the tables cannot grow far. */
  private void forSlices(Grouping.Part part, Answers all, BiConsumer<Answers, int[]> sink) {
    long cells =
        (grouping.needsRows() ? table.keyCount() + aggregates.size() : 0L) + distinct.size();
    long growth = BYTES_PER_CELL * cells * all.size();
    long slices =
        spill.isFull(all.size(), table.bytes() + distinctBytes() + growth)
            ? spill.step().blocksFor(all.size(), growth)
            : 1;
    for (long i = 0; i < slices; i++) {
      // Before and not after, so that groups which have just fitted stay for the result.
      relieveMemory();
      Answers answers =
          all.slice((int) (all.size() * i / slices), (int) (all.size() * (i + 1) / slices));
      int[] groups = part.grouping().groupsOf(part.scope(), answers);
      table.makeRoom();
      sink.accept(answers, groups);
    }
  }

  /** Spills if the tables are full. The groups of a grouping that needs no rows are fixed. */
  private void relieveMemory() {
    long entries = grouping.needsRows() ? table.size() : 0;
    long bytes = grouping.needsRows() ? table.bytes() : 0;
    long allEntries = entries + distinct.values().stream().mapToLong(DistinctValues::size).sum();
    if (spill.isFull(allEntries, bytes + distinctBytes())) {
      distinct.values().forEach(DistinctValues::spill);
      if (spill.isFull(2 * entries, 2 * bytes)) {
        overflow.spill();
      }
    }
    hold.resize(table.bytes() + distinctBytes());
  }

  private long distinctBytes() {
    return distinct.values().stream().mapToLong(DistinctValues::bytes).sum();
  }

  /**
   * Returns the groups' rows in blocks. If a total does not fit its type, this throws before the
   * first row, unless the groups have spilled.
   */
  public Iterator<@Nullable Object[][]> rows(int keyCount) {
    distinct.values().forEach(DistinctValues::finish);
    distinct.values().forEach(values -> values.drain(table, this::relieveMemory));
    if (overflow.isEmpty()) {
      return rowsInMemory(keyCount);
    }
    overflow.spill();
    return overflow.merge(() -> rowsInMemory(keyCount));
  }

  private Iterator<@Nullable Object[][]> rowsInMemory(int keyCount) {
    hold.resize(table.bytes());
    List<IntFunction<@Nullable Object>> results = new ArrayList<>();
    for (int i = 0; i < accumulators.length; i++) {
      Object constant = constants[i];
      results.add(
          constant != null
              ? group -> constant
              : AccumulatingFunction.of(aggregates.get(i).function())
                  .results(accumulators[i], grouping.size()));
    }

    int size = grouping.size();
    int length =
        Math.max(
            1,
            BLOCK_FACTOR * execution.tuning().parallelRows() / (keyCount + constants.length + 1));
    return execution.readAhead(
        IntMath.divide(size, length, RoundingMode.CEILING),
        block -> {
          int first = block * length;
          @Nullable Object[][] rows = new Object[Math.min(length, size - first)][];
          for (int i = 0; i < rows.length; i++) {
            rows[i] = row(first + i, keyCount, results);
          }
          return rows;
        });
  }

  private @Nullable Object[] row(
      int group, int keyCount, List<IntFunction<@Nullable Object>> results) {
    @Nullable Object[] row = new Object[keyCount + accumulators.length];
    grouping.readKeys(group, row);
    for (int i = 0; i < accumulators.length; i++) {
      row[keyCount + i] = results.get(i).apply(group);
    }
    return row;
  }

  @Override
  public void close() {
    table.clear();
    hold.close();
  }
}
