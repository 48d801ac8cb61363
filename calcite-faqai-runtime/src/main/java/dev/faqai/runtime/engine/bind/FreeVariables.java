// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.BranchHypergraph;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.exec.Execution;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apiguardian.api.API;

/**
 * What a pass must tell apart. Each input has at most one free variable: either its row, or a code
 * for the combination of the values that some scalars read from it.
 */
@API(status = API.Status.INTERNAL)
public final class FreeVariables {
  private final long byRow;
  private final Map<Integer, Set<Column>> columns = new TreeMap<>();
  private final List<Scalar> scalars;
  private final SortedMap<Integer, Coded> coded = new TreeMap<>();

  /** Tells apart the rows of the inputs in {@code byRow}, and the values of the scalars. */
  public FreeVariables(Scope scope, long byRow, List<Scalar> scalars) {
    this.byRow = byRow;
    this.scalars = scalars;
    for (Scalar scalar : scalars) {
      boolean isColumn = scalar.isTerm() && scope.isDefined(scalar);
      for (Scalar.Field field : scalar.fields()) {
        if (!Variables.contains(byRow, field.input())) {
          columns
              .computeIfAbsent(field.input(), input -> new LinkedHashSet<>())
              .add(isColumn ? scope.column(scalar) : scope.column(field));
        }
      }
    }
    columns.forEach((input, own) -> coded.put(input, encode(scope, input, own)));
  }

  private FreeVariables(FreeVariables original, long moreByRow) {
    byRow = original.byRow | moreByRow;
    scalars = original.scalars;
    columns.putAll(original.columns);
    coded.putAll(Maps.filterKeys(original.coded, input -> !Variables.contains(moreByRow, input)));
  }

  /**
   * Where several inputs are free, tells apart the rows of those whose values hardly repeat. That
   * at most doubles their answers, which then need no hashing; but a combination may come twice.
   */
  public FreeVariables preferringRows() {
    boolean several = Long.bitCount(variables()) > 1;
    long inputs = 0;
    for (var entry : coded.entrySet()) {
      if (several && 2L * entry.getValue().examples.length > entry.getValue().ofRows.length + 2) {
        inputs |= Variables.of(entry.getKey());
      }
    }
    return new FreeVariables(this, inputs);
  }

  private static Coded encode(Scope scope, int input, Set<Column> columns) {
    Tuples tuples = Tuples.of(scope.size(input));
    int count = 0;
    int[] combined = {};
    for (Column column : columns) {
      Codes codes = Codes.of(scope.execution(), column);
      tuples = Tuples.of(tuples.size()).with(0, codes.ofRows().get(0), codes.count());
      KeyIndex index =
          new KeyIndex(
              scope.execution(),
              count == 0 ? tuples : tuples.with(1, combined, count),
              count == 0 ? 1 : 3);
      combined = requireNonNull(index.keys());
      count = index.count();
    }
    // A row outside the scope may only seem to have the value, because evaluating it failed.
    int[] examples = new int[count];
    BitSet rows = scope.rows().of(input);
    for (int row = rows.nextSetBit(0); row >= 0; row = rows.nextSetBit(row + 1)) {
      examples[combined[row]] = row;
    }
    return new Coded(combined, examples);
  }

  /** The data shows which keys the groups determine: those that are one of their columns. */
  BranchHypergraph hypergraphOf(Conjunction branch) {
    Scope scope = branch.binder().scope();
    return BranchHypergraph.of(
        Variables.union(branch.rows().inputs(), Variables::of),
        branch.allPredicates(),
        byRow,
        scalars,
        term -> columns.getOrDefault(term.input(), Set.of()).contains(scope.column(term)));
  }

  long byRow() {
    return byRow;
  }

  /** The runtime variables of the rows and the groups. */
  public long variables() {
    return Variables.union(coded.keySet(), input -> Variables.of(variableOf(input))) | byRow;
  }

  private int variableOf(int input) {
    return BranchHypergraph.groupVariable(coded, input);
  }

  /**
   * Adds an input's coded variable, if it has one, to tuples that are all the rows of its chunk.
   */
  Tuples addTo(Tuples tuples, int input) {
    Coded code = coded.get(input);
    return code == null
        ? tuples
        : tuples.with(variableOf(input), code.ofRows, code.examples.length);
  }

  /** Counts answers that are taken one by one. Those of several inputs have counted as a join. */
  public void countListed(Execution execution, Answers answers) {
    execution.counters().countListed(Long.bitCount(variables()) > 1 ? 0 : answers.size());
  }

  /** Finds rows for a batch of the runtime's answers. */
  public Answers answers(Execution execution, Factor batch) {
    SortedMap<Integer, int[]> rows = new TreeMap<>();
    for (int input : Variables.list(byRow)) {
      rows.put(input, batch.tuples().column(input));
    }
    coded.forEach(
        (input, code) ->
            rows.put(
                input,
                Rows.gather(execution, code.examples, batch.tuples().column(variableOf(input)))));
    return new Answers(batch.laidOut(execution), batch.size(), rows);
  }

  private record Coded(int[] ofRows, int[] examples) {}
}
