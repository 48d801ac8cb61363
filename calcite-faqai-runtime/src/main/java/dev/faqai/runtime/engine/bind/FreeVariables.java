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
  private final Map<Integer, Coded> coded = new TreeMap<>();

  /** Tells apart the rows of the inputs in {@code byRow}, and the values of the scalars. */
  public FreeVariables(Scope scope, long byRow, List<Scalar> scalars) {
    this.byRow = byRow;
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
    int variable = Variables.LIMIT;
    for (Map.Entry<Integer, Set<Column>> entry : columns.entrySet()) {
      coded.put(entry.getKey(), encode(scope, entry.getKey(), entry.getValue(), --variable));
    }
  }

  private FreeVariables(FreeVariables original, long moreByRow) {
    byRow = original.byRow | moreByRow;
    columns.putAll(original.columns);
    coded.putAll(Maps.filterKeys(original.coded, input -> !Variables.contains(moreByRow, input)));
  }

  /**
   * Where several inputs are free, tells apart the rows of those whose values hardly repeat. That
   * at most doubles their answers, which then need no hashing; but a combination may come twice.
   */
  public FreeVariables preferringRows() {
    boolean several = Long.bitCount(variables()) > 1;
    return new FreeVariables(
        this,
        coded.entrySet().stream()
            .filter(
                entry ->
                    several
                        && 2L * entry.getValue().examples.length
                            > entry.getValue().ofRows.length + 2)
            .mapToLong(entry -> Variables.of(entry.getKey()))
            .sum());
  }

  private static Coded encode(Scope scope, int input, Set<Column> columns, int variable) {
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
    return new Coded(variable, combined, examples);
  }

  long byRow() {
    return byRow;
  }

  /** Whether all rows of an input with the same free variable agree on a column. */
  boolean determines(int input, Column column) {
    return Variables.contains(byRow, input)
        || columns.getOrDefault(input, Set.of()).contains(column);
  }

  /** The runtime variables. Those for codes count down from the last one. */
  public long variables() {
    return coded.values().stream().mapToLong(code -> Variables.of(code.variable)).sum() | byRow;
  }

  /**
   * Adds an input's coded variable, if it has one, to tuples that are all the rows of its chunk.
   */
  Tuples addTo(Tuples tuples, int input) {
    Coded code = coded.get(input);
    return code == null ? tuples : tuples.with(code.variable, code.ofRows, code.examples.length);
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
                Rows.gather(execution, code.examples, batch.tuples().column(code.variable))));
    return new Answers(batch.laidOut(execution), batch.size(), rows);
  }

  private record Coded(int variable, int[] ofRows, int[] examples) {}
}
