// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import com.google.common.collect.AbstractIterator;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Summation;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.join.Join;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Lists an answer whose free variables span several bags, as Yannakakis's algorithm does but with
 * inequalities. Going up, a Boolean range search removes each bag's tuples that have no partner in
 * a child. Going down, range reporting then meets no dead end, so the time follows the output.
 */
final class TopJoin {
  private final Part part;
  private final Execution execution;
  private final List<Inequality> inequalities;
  private final Memory.Hold hold;

  TopJoin(Part part, List<Inequality> inequalities) {
    this.part = part;
    this.inequalities = inequalities;
    execution = part.execution();
    hold = execution.memory().hold("the bags of the free variables", 0);
  }

  Iterator<Factor> list(Bag root) {
    List<Factor> reduced = reduce(root, null);
    if (reduced.isEmpty()) {
      hold.close();
      return Collections.emptyIterator();
    }
    long free = part.problem().free();
    Join join = Join.inOrder(execution, reduced, List.copyOf(inequalities));
    Iterator<Factor> batches =
        join.batches(
            free,
            InsideOut.FIRST_BATCH_ROWS,
            BagStream.batchRows(part, Long.bitCount(free) + reduced.size(), 0));
    return new AbstractIterator<>() {
      @Override
      protected @Nullable Factor computeNext() {
        if (batches.hasNext()) {
          return batches.next();
        }
        join.close();
        hold.close();
        return endOfData();
      }
    };
  }

  /** Returns the factors of a subtree, parents first, or none if the answer is empty. */
  private List<Factor> reduce(Bag bag, @Nullable Bag parent) {
    Factor summed = Summation.of(execution, new BagStream(part, bag, null, bag.output), bag.output);
    if (summed == null) {
      return List.of();
    }
    Factor own = summed.withoutZeros(execution);
    hold.grow(own.bytes());
    List<Bag> children =
        bag.neighbours.stream().filter(child -> child.inTop && child != parent).toList();
    List<Factor> subtree = new ArrayList<>();
    for (Bag child : children) {
      List<Factor> below = reduce(child, bag);
      if (below.isEmpty()) {
        return below;
      }
      // At a root with one child, a dead end costs no more than the search that would remove it.
      if (parent != null || children.size() > 1) {
        own = semijoin(own, below.get(0).tuples());
      }
      subtree.addAll(below);
    }
    subtree.add(0, own);
    return subtree;
  }

  private Factor semijoin(Factor factor, Tuples child) {
    Weights found =
        RangeSearch.between(
                execution,
                new Factor(child, WeightSource.ones(Layout.EXISTENCE)),
                factor.variables(),
                inequalities)
            .sum(factor.tuples());
    return factor.select(execution, Rows.where(factor.size(), row -> !found.isZero(row)));
  }
}
