// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import com.google.common.collect.AbstractIterator;
import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.IntList;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The join of some factors and indicator relations under some conditions, indexed once and listed
 * any number of times. The order of its tuples does not depend on the number of threads.
 */
@API(status = API.Status.INTERNAL)
public final class Join implements AutoCloseable {
  /** Large joins are listed by this many cursors, however many threads there are. */
  private static final int SLICES = 8;

  /** Row lists, keys and an index for range reporting, for each row and variable. */
  private static final int INDEX_BYTES_PER_CODE = 16;

  private final Execution execution;
  private final Layout layout;
  private final List<Factor> factors;
  private final List<Tuples> relations;
  private final List<Level.Step> steps;
  private final boolean concurrent;
  private final Memory.Hold hold;

  private Join(
      Execution execution,
      Layout layout,
      List<Factor> factors,
      List<Tuples> indicators,
      List<Condition> conditions,
      Function<JoinOrder, List<Level.Step>> order) {
    this.execution = execution;
    this.layout = layout;
    this.factors = factors;
    relations = relations(factors, indicators);
    long codes = relations.stream().mapToLong(Tuples::bytes).sum() / Integer.BYTES;
    hold = execution.memory().hold("the indexes of a join", codes * INDEX_BYTES_PER_CODE);
    steps = order.apply(new JoinOrder(execution, relations, conditions));
    concurrent = conditions.stream().allMatch(Inequality.class::isInstance);
  }

  /**
   * Joins within the bound of Atserias, Grohe and Marx on the relations. Indicators must be
   * distinct tuples. Conditions that one level completes are tested in the order given.
   */
  public static Join of(
      Execution execution,
      Layout layout,
      List<Factor> factors,
      List<Tuples> indicators,
      List<Condition> conditions) {
    List<Tuples> relations = relations(factors, indicators);
    long seen = 0;
    long twice = 0;
    for (Tuples relation : relations) {
      twice |= seen & relation.variables();
      seen |= relation.variables();
    }
    long shared = twice;
    int hub =
        IntStream.range(0, relations.size())
            .filter(i -> Variables.covers(relations.get(i).variables(), shared))
            .findFirst()
            .orElse(-1);
    if (hub < 0) {
      execution.counters().countKernel("worst-case optimal join");
      return new Join(
          execution,
          layout,
          factors,
          indicators,
          conditions,
          order -> order.byVariable(shared, factors.size()));
    }
    // Once the hub has lost its rows without a partner, no key leads to a dead end.
    execution.counters().countKernel("star join");
    List<Factor> reduced = new ArrayList<>(factors);
    List<Tuples> remaining = new ArrayList<>(indicators);
    int[] rows =
        relations.size() > 2
            ? matchingAll(execution, relations, hub)
            : Rows.all(relations.get(hub).size());
    if (hub < factors.size()) {
      reduced.set(hub, factors.get(hub).select(execution, rows));
    } else {
      remaining.set(hub - factors.size(), relations.get(hub).select(execution, rows));
    }
    return new Join(execution, layout, reduced, remaining, conditions, order -> order.from(hub));
  }

  /**
   * Joins factors in the order given, which is output-sensitive if each meets the earlier ones only
   * in one parent, all of whose tuples have a partner in it.
   */
  public static Join inOrder(
      Execution execution, List<Factor> factors, List<Condition> conditions) {
    return new Join(
        execution,
        factors.get(0).weights().layout(),
        factors,
        List.of(),
        conditions,
        JoinOrder::inOrder);
  }

  private static List<Tuples> relations(List<Factor> factors, List<Tuples> indicators) {
    return Stream.concat(factors.stream().map(Factor::tuples), indicators.stream()).toList();
  }

  private static int[] matchingAll(Execution execution, List<Tuples> relations, int hub) {
    Tuples left = relations.get(hub);
    int[] rows = Rows.all(left.size());
    for (int i = 0; i < relations.size(); i++) {
      int[] kept = i == hub ? rows : left.rowsMatching(execution, relations.get(i));
      if (kept.length < rows.length) {
        left = left.select(execution, kept);
        rows = Rows.gather(execution, rows, kept);
      }
    }
    return rows;
  }

  /**
   * Lists the join, in batches of at most {@code batchRows} tuples that are not empty. Each has the
   * given variables, and the product of the factors' weights. They grow from {@code firstRows}, for
   * readers that may stop early.
   */
  public Iterator<Factor> batches(long variables, int firstRows, int batchRows) {
    int parallelRows = execution.tuning().parallelRows();
    boolean large =
        batchRows >= Math.max(SLICES, parallelRows)
            && relations.stream().anyMatch(relation -> relation.size() >= parallelRows);
    int slices = concurrent && large ? SLICES : 1;
    List<JoinCursor> cursors =
        IntStream.range(0, slices)
            .mapToObj(
                slice -> new JoinCursor(execution, JoinState.of(relations), steps, slice, slices))
            .collect(Collectors.toCollection(ArrayList::new));
    return new AbstractIterator<>() {
      private long listed;

      @Override
      protected @Nullable Factor computeNext() {
        while (!cursors.isEmpty()) {
          int rows = (int) Math.min(batchRows, Math.max(firstRows, listed));
          Factor batch =
              fill(cursors, Variables.list(variables), Math.max(1, rows / cursors.size()));
          cursors.removeIf(JoinCursor::isDone);
          listed += batch.size();
          execution.counters().countBag(listed);
          if (batch.size() > 0) {
            return batch;
          }
        }
        return endOfData();
      }
    };
  }

  private Factor fill(List<JoinCursor> cursors, int[] variables, int limit) {
    int[] counts = new int[cursors.size()];
    IntList[][] columns = new IntList[cursors.size()][variables.length + factors.size()];
    execution.forEach(
        cursors.size(),
        (long) limit * SLICES,
        i -> {
          Arrays.setAll(
              columns[i],
              column -> new IntList(Math.min(limit, execution.tuning().parallelRows())));
          counts[i] = cursors.get(i).fill(limit, variables, columns[i]);
        });
    int size = Arrays.stream(counts).sum();
    Tuples tuples = Tuples.of(size);
    for (int i = 0; i < variables.length; i++) {
      tuples = tuples.with(variables[i], concatenate(columns, i, size), domain(variables[i]));
    }
    Weights weights = WeightSource.ones(layout).select(execution, null, size);
    for (int i = 0; i < factors.size(); i++) {
      WeightSource source = factors.get(i).weights();
      int[] rows = concatenate(columns, variables.length + i, size);
      execution.forBlocks(size, (from, to) -> source.multiplyInto(weights, rows, from, to));
    }
    return new Factor(tuples, weights);
  }

  private int domain(int variable) {
    return relations.stream()
        .filter(relation -> Variables.contains(relation.variables(), variable))
        .findFirst()
        .orElseThrow()
        .domain(variable);
  }

  private static int[] concatenate(IntList[][] columns, int column, int size) {
    int[] joined = new int[size];
    int next = 0;
    for (IntList[] ofCursor : columns) {
      System.arraycopy(ofCursor[column].array(), 0, joined, next, ofCursor[column].size());
      next += ofCursor[column].size();
    }
    return joined;
  }

  @Override
  public void close() {
    hold.close();
  }
}
