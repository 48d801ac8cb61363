// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.bind.Selection;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.semiring.Weights;
import java.math.RoundingMode;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The state of one aggregate for every group. It merges results of any passes, in any order. */
abstract class Accumulator {
  static Accumulator of(AggregateSpec aggregate, RoundingMode rounding) {
    return AccumulatingFunction.of(aggregate.function()).accumulator(aggregate, rounding);
  }

  /** Makes room for the groups below {@code capacity}; with 0, forgets all groups. */
  abstract void resize(int capacity);

  abstract long bytes();

  /** The types of the values that make up a group's state. */
  abstract List<ValueType> stateTypes();

  /** Writes a group's state to a row, from {@code offset} on. */
  abstract void save(int group, @Nullable Object[] row, int offset);

  /** Lets other accumulators of the same aggregate merge what this one saves of a group. */
  void makePortable(int group) {}

  /** Adds a state that {@link #save} wrote. */
  abstract void merge(int group, @Nullable Object[] row, int offset);

  /**
   * Returns how lanes can carry this aggregate of some arguments on the data in scope, or null if
   * they cannot. The arguments' terms are defined on all of it.
   */
  abstract @Nullable Factorization factorize(Scope scope, List<Arithmetic> arguments);

  /**
   * Adds {@code count} rows of the join, a plain integer, with the same arguments, none of which is
   * NULL.
   */
  abstract void add(int group, Object[] arguments, ExactNumber count);

  abstract @Nullable Object result(int group);

  /** Throws now what {@link #result} would throw later, so that no partial result gets out. */
  void check(int groups) {}

  /** An aggregate as a product of one factor for each input. */
  @FunctionalInterface
  interface Factorization {
    /** Adds lanes that take only the given rows, and returns how to read them. */
    Reader addTo(Lanes lanes, Selection rows);
  }

  /** Adds a pass's results. */
  @FunctionalInterface
  interface Reader {
    /** Row {@code i} of the weights belongs to group {@code groups[i]}. */
    void read(Weights weights, int[] groups);
  }
}
