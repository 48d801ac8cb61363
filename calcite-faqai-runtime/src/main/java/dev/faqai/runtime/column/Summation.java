// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import com.google.common.collect.Iterators;
import com.google.common.primitives.Ints;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Sums a stream of factors onto some of their variables, in memory that follows the result. */
@API(status = API.Status.INTERNAL)
public final class Summation {
  private final Execution execution;
  private final long variables;
  private final Memory.Hold hold;
  private final List<Factor> pending = new ArrayList<>();
  private long pendingRows;

  private Summation(Execution execution, long variables) {
    this.execution = execution;
    this.variables = variables;
    hold = execution.memory().hold("a partial sum", 0);
  }

  /** Returns distinct tuples with their sums, or null if there is no batch. */
  public static @Nullable Factor of(Execution execution, Iterator<Factor> batches, long variables) {
    return Iterators.getOnlyElement(inRuns(execution, batches, variables, Long.MAX_VALUE), null);
  }

  /**
   * Sums as many batches at a time as give at most about {@code maxRows} distinct tuples, or a
   * small multiple of that. A tuple may be in several of the results.
   */
  public static Iterator<Factor> inRuns(
      Execution execution, Iterator<Factor> batches, long variables, long maxRows) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return batches.hasNext();
      }

      @Override
      public Factor next() {
        return new Summation(execution, variables).sum(batches, maxRows);
      }
    };
  }

  private Factor sum(Iterator<Factor> batches, long maxRows) {
    do {
      add(batches.next());
    } while (pending.get(0).size() <= maxRows && batches.hasNext());
    if (pending.size() > 1) {
      merge();
    }
    hold.close();
    return pending.get(0);
  }

  private void add(Factor factor) {
    Factor summed = factor.sumOnto(execution, variables);
    hold.grow(2 * summed.bytes());
    pending.add(summed);
    pendingRows += summed.size();
    // Merging only when the rows have doubled keeps the total work linear.
    if (pendingRows > 2L * pending.get(0).size() + execution.tuning().parallelRows()) {
      merge();
    }
  }

  private void merge() {
    int size = Memory.arrayLength(pendingRows);
    Tuples tuples = Tuples.of(size);
    for (int variable : Variables.list(variables)) {
      int[] codes =
          Ints.concat(
              pending.stream().map(part -> part.tuples().column(variable)).toArray(int[][]::new));
      tuples = tuples.with(variable, codes, pending.get(0).tuples().domain(variable));
    }
    Weights weights = new Weights(pending.get(0).weights().layout(), size);
    int next = 0;
    for (Factor part : pending) {
      Weights laidOut = part.laidOut(execution);
      for (int row = 0; row < part.size(); row++) {
        weights.copy(next++, laidOut, row);
      }
    }
    Factor merged = new Factor(tuples, weights).sumOnto(execution, variables);
    pending.clear();
    pending.add(merged);
    pendingRows = merged.size();
    hold.resize(2 * merged.bytes());
  }
}
