// SPDX-License-Identifier: Apache-2.0
package dev.faqai.aggregate;

import com.google.common.base.Suppliers;
import com.google.common.math.IntMath;
import dev.faqai.bind.Answers;
import dev.faqai.bind.Conjunction;
import dev.faqai.bind.FreeVariables;
import dev.faqai.bind.Problems;
import dev.faqai.bind.Scope;
import dev.faqai.bind.Selection;
import dev.faqai.plan.Arithmetic;
import dev.faqai.plan.Measure;
import dev.faqai.plan.Scalar;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.insideout.InsideOut;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The measures of one grouping, added up over the disjoint parts of a join. */
@API(status = API.Status.INTERNAL)
public final class Aggregation implements AutoCloseable {
  /** Boxing is quick, so a block of rows needs many values to be worth waking a thread for. */
  private static final int BLOCK_FACTOR = 4;

  private final Execution execution;
  private final Grouping grouping;
  private final List<Measure> measures;
  private final Accumulator[] accumulators;
  private final Listing[] listings;
  private final Tally tally;
  private final Memory.Hold hold;
  private int capacity;

  public Aggregation(
      Execution execution,
      Grouping grouping,
      List<Measure> measures,
      RoundingMode rounding,
      Tally tally) {
    this.execution = execution;
    this.grouping = grouping;
    this.measures = measures;
    this.tally = tally;
    accumulators =
        measures.stream()
            .map(measure -> Accumulator.of(measure, rounding))
            .toArray(Accumulator[]::new);
    listings =
        IntStream.range(0, accumulators.length)
            .mapToObj(i -> new Listing(execution, measures.get(i), accumulators[i]))
            .toArray(Listing[]::new);
    hold = execution.memory().hold("the groups", 0);
    makeRoom();
  }

  /**
   * Adds parts of the join, each of which is some branches on one scope, at least one.
   *
   * @param exclusive whether no other part of the join has any of a measure's values in these
   */
  public void add(List<List<Conjunction>> joinParts, Predicate<Measure> exclusive) {
    List<Grouping.Part> parts =
        joinParts.stream().flatMap(branches -> grouping.parts(branches).stream()).toList();
    parts.forEach(this::addPart);
    for (int i = 0; i < measures.size(); i++) {
      Measure measure = measures.get(i);
      if (measure.distinct()) {
        List<Grouping.Part> taken =
            parts.stream()
                .map(part -> rowsOf(measure, part))
                .filter(part -> !part.branches().isEmpty())
                .toList();
        if (!exclusive.test(measure) || taken.size() != 1 || !addDistinctRanges(i, taken.get(0))) {
          for (Grouping.Part part : taken) {
            list(i, part);
          }
        }
      }
    }
  }

  private void addPart(Grouping.Part part) {
    Passes passes = new Passes(part.branches());
    for (int i = 0; i < measures.size(); i++) {
      Measure measure = measures.get(i);
      if (!measure.distinct()
          && measure.kind() != Measure.Kind.GROUPING
          && !passes.add(measure, accumulators[i])) {
        list(i, rowsOf(measure, part));
      }
    }
    if (grouping.needsRows() || tally.countsJoin()) {
      passes.add(part.binder().everything(), this::addPresence);
    }
    Supplier<FreeVariables> free =
        Suppliers.memoize(
            () -> part.grouping().freeVariables(part.scope(), List.of()).preferringRows());
    for (Passes.Pass pass : passes.all()) {
      pass.problems(part.branches(), free.get())
          .forEach(
              problem ->
                  (grouping.needsRows()
                          ? InsideOut.evaluate(execution, problem)
                          : InsideOut.evaluateWithZeros(execution, problem))
                      .forEachRemaining(batch -> read(part, free.get(), batch, pass.readers())));
    }
  }

  /** A group exists even if all its measures are zero. The lane is of the kind that costs least. */
  private Accumulator.Reader addPresence(Lanes lanes, Selection rows) {
    if (lanes.layout().isIdempotent()) {
      lanes.existence(rows);
      return (weights, groups) -> tally.loseCount();
    }
    int lane = lanes.count(rows);
    return (weights, groups) -> tally.countJoin(weights, lane, groups.length);
  }

  private void read(
      Grouping.Part part, FreeVariables free, Factor batch, List<Accumulator.Reader> readers) {
    Answers answers = free.answers(execution, batch);
    int[] groups = groupsOf(part, answers);
    readers.forEach(reader -> reader.read(answers.weights(), groups));
  }

  /** Narrows a part to the rows that pass a measure's filter and may have no NULL argument. */
  private static Grouping.Part rowsOf(Measure measure, Grouping.Part part) {
    List<Scalar> terms =
        measure.arguments().stream()
            .filter(argument -> argument.isTerm() && part.scope().isDefined(argument))
            .toList();
    return new Grouping.Part(
        part.grouping(),
        part.binder().split(part.branches(), measure.filter()).stream()
            .map(branch -> branch.withRows(branch.withoutNulls(terms.stream())))
            .filter(branch -> !branch.isEmpty())
            .toList());
  }

  private void list(int measure, Grouping.Part part) {
    if (part.branches().isEmpty()) {
      return;
    }
    FreeVariables free =
        part.grouping()
            .freeVariables(part.scope(), measures.get(measure).arguments())
            .preferringRows();
    for (Conjunction branch : part.branches()) {
      Problems.evaluate(branch, free, listings[measure].needsCounts())
          .forEachRemaining(
              batch -> {
                Answers answers = free.answers(execution, batch);
                tally.countListed(answers.size());
                listings[measure].add(part.scope(), answers, groupsOf(part, answers));
              });
    }
  }

  private boolean addDistinctRanges(int measure, Grouping.Part part) {
    Scope scope = part.scope();
    List<Scalar> arguments = measures.get(measure).arguments();
    if (part.branches().size() != 1
        || arguments.size() != 1
        || !arguments.get(0).isTerm()
        || !scope.isDefined(arguments.get(0))
        || !part.grouping().isDirect(scope)) {
      return false;
    }
    Accumulator.Factorization factorization =
        accumulators[measure].factorize(scope, List.of(Arithmetic.of(arguments.get(0))));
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

  private int[] groupsOf(Grouping.Part part, Answers answers) {
    int[] groups = part.grouping().groupsOf(part.scope(), answers);
    makeRoom();
    return groups;
  }

  private void makeRoom() {
    if (grouping.size() > capacity) {
      capacity = Memory.arrayLength(Math.max(grouping.size(), capacity * 3L / 2));
      hold.resize(
          capacity * Arrays.stream(accumulators).mapToLong(Accumulator::bytesPerGroup).sum());
      Arrays.stream(accumulators).forEach(accumulator -> accumulator.resize(capacity));
    }
  }

  /** Throws if a total does not fit its type, and otherwise returns the groups' rows in blocks. */
  public Iterator<@Nullable Object[][]> rows(int keyCount) {
    Arrays.stream(accumulators).forEach(accumulator -> accumulator.check(grouping.size()));
    @Nullable Object[] constants = measures.stream().map(this::groupingBits).toArray();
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
            rows[i] = row(first + i, keyCount, constants);
          }
          return rows;
        });
  }

  private @Nullable Object[] row(int group, int keyCount, @Nullable Object[] constants) {
    @Nullable Object[] row = new Object[keyCount + accumulators.length];
    grouping.readKeys(group, row);
    for (int i = 0; i < accumulators.length; i++) {
      row[keyCount + i] = constants[i] != null ? constants[i] : accumulators[i].result(group);
    }
    return row;
  }

  private @Nullable Object groupingBits(Measure measure) {
    return measure.kind() != Measure.Kind.GROUPING
        ? null
        : measure
            .type()
            .box(
                measure.arguments().stream()
                    .mapToLong(key -> grouping.hasKey(key) ? 0 : 1)
                    .reduce(0, (bits, bit) -> 2 * bits + bit));
  }

  @Override
  public void close() {
    hold.close();
  }
}
