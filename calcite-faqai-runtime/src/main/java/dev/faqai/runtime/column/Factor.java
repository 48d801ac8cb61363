// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.List;
import org.apiguardian.api.API;

/** Tuples with a weight each. The weights of equal tuples add up. */
@API(status = API.Status.INTERNAL)
public record Factor(Tuples tuples, WeightSource weights) {
  public int size() {
    return tuples.size();
  }

  public long variables() {
    return tuples.variables();
  }

  /** Returns the given tuples, which must be ascending. */
  public Factor select(Execution execution, int[] rows) {
    return rows.length == size()
        ? this
        : new Factor(tuples.select(execution, rows), weights.view(rows));
  }

  /** Returns the tuples that pass the conditions, which are tested in order. */
  public Factor where(Execution execution, List<? extends Condition> conditions) {
    if (conditions.isEmpty()) {
      return this;
    }
    int[] binding = new int[Variables.LIMIT];
    Condition[] tests = conditions.toArray(Condition[]::new);
    return select(
        execution,
        Rows.where(
            size(),
            row -> {
              execution.poll(row);
              tuples.bind(row, binding);
              return Condition.allHold(tests, binding);
            }));
  }

  /** Returns the weights laid out; they must not be changed. */
  public Weights laidOut(Execution execution) {
    return weights instanceof Weights laidOut ? laidOut : weights.select(execution, null, size());
  }

  /** Drops the tuples whose weight is zero. */
  public Factor withoutZeros(Execution execution) {
    if (!(weights instanceof Weights laidOut)) {
      return this;
    }
    int[] rows = Rows.where(execution, size(), row -> !laidOut.isZero(row));
    return rows.length == size()
        ? this
        : new Factor(tuples.select(execution, rows), laidOut.select(execution, rows, rows.length));
  }

  /** Sums out all variables but {@code subset}, which leaves distinct tuples. */
  public Factor sumOnto(Execution execution, long subset) {
    if (tuples.isDistinctOn(subset)) {
      return new Factor(tuples.keep(subset), weights);
    }
    KeyIndex index = new KeyIndex(execution, tuples, subset & variables());
    int[] first = index.firstRows();
    return new Factor(
        tuples.keep(subset).select(execution, first).knownDistinct(),
        index.sumAt(first, laidOut(execution)));
  }

  public long bytes() {
    return tuples.bytes()
        + (weights instanceof Weights ? size() * weights.layout().bytesPerRow() : 0);
  }

  /** Sums the tuples that agree on some variables and terms. The first of them stands for all. */
  public Factor mergedBy(Execution execution, long variables, List<Inequality.Term> terms) {
    KeyIndex index = new KeyIndex(execution, tuples, variables() & variables);
    int[] first = index.firstRows();
    for (int i = 0; i < terms.size() && first.length < size(); i++) {
      index =
          index.refinedBy(tuples.lookUp(execution, terms.get(i).variable(), terms.get(i).values()));
      first = index.firstRows();
    }
    return first.length == size()
        ? this
        : new Factor(tuples.select(execution, first), index.sumAt(first, laidOut(execution)));
  }
}
