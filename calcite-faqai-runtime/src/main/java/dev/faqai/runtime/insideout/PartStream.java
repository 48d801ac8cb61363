// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import com.google.common.collect.AbstractIterator;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.split.PartPlan;
import dev.faqai.runtime.split.Plan;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The batches of all parts of a plan, in an order that does not depend on the number of threads.
 *
 * <p>Parts run side by side in waves that fit in memory together. In each round, every part of the
 * wave yields its next few batches, so a reader who stops early leaves the rest undone.
 */
final class PartStream extends AbstractIterator<Factor> {
  /** Large parts use all threads themselves, so a wider wave would only take more memory. */
  private static final int WAVE_PARTS = 8;

  /** A wave's bags together may take as much as one batch of a part that runs alone. */
  private static final int MEMORY_SHARE = 8;

  private final Execution execution;
  private final Memory.Hold hold;
  private final Deque<PartPlan> waiting;
  private final List<Run> wave = new ArrayList<>();
  private final Deque<Factor> ready = new ArrayDeque<>();

  PartStream(Execution execution, Plan plan) {
    this.execution = execution;
    hold = execution.memory().hold("the parts of a split", plan.bytes());
    waiting = new ArrayDeque<>(plan.parts());
  }

  @Override
  protected @Nullable Factor computeNext() {
    while (ready.isEmpty()) {
      if (wave.isEmpty() && waiting.isEmpty()) {
        hold.close();
        return endOfData();
      }
      boolean starting = wave.isEmpty();
      if (starting) {
        admit();
      }
      int rows = starting || wave.size() == 1 ? 1 : execution.tuning().parallelRows();
      long tuples = (long) wave.stream().mapToDouble(run -> run.plan.tuples()).sum();
      execution.forEach(wave.size(), tuples, i -> wave.get(i).advance(rows));
      for (Run run : wave) {
        ready.addAll(run.yielded);
        run.yielded.clear();
      }
      wave.removeIf(run -> run.done);
    }
    return ready.remove();
  }

  private void admit() {
    // Only one thread at a time may call an opaque filter.
    int width = waiting.element().problem().filters().isEmpty() ? WAVE_PARTS : 1;
    double room = (double) execution.memory().limit() / MEMORY_SHARE;
    while (wave.size() < width && !waiting.isEmpty()) {
      room -= bytes(waiting.element());
      if (room < 0 && !wave.isEmpty()) {
        return;
      }
      wave.add(new Run(waiting.remove()));
    }
  }

  private static double bytes(PartPlan plan) {
    Problem problem = plan.problem();
    long variables = Variables.union(plan.decomposition().bags());
    int columns = Long.bitCount(variables) + problem.factors().size();
    return (plan.tuples() + (double) problem.inputRows())
        * (double) BagStream.bytesPerRow(problem.layout(), columns, problem.inequalities().size());
  }

  /** One part in progress. */
  private final class Run {
    final PartPlan plan;
    final List<Factor> yielded = new ArrayList<>();
    @Nullable Iterator<Factor> batches;
    boolean done;

    Run(PartPlan plan) {
      this.plan = plan;
    }

    /** Yields batches until they have this many rows; an empty batch counts as one. */
    void advance(int rows) {
      if (batches == null) {
        batches = new Part(execution, plan).evaluate();
      }
      for (long count = 0; count < rows && !done; ) {
        done = !batches.hasNext();
        if (!done) {
          Factor batch = batches.next();
          yielded.add(batch);
          count += Math.max(1, batch.size());
        }
      }
    }
  }
}
