// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.ClosingIterator;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.join.Join;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Lists an answer whose free variables span several bags, as Yannakakis's algorithm does but with
 * inequalities. Going up, a Boolean range search removes each bag's tuples that have no partner in
 * a child. Going down, range reporting then meets no dead end, so the time follows the output.
 *
 * <p>The answer is linear in each bag, so bags too large for memory are taken a run at a time.
 */
final class TopJoin {
  private final Part part;
  private final Execution execution;
  private final List<Inequality> inequalities;
  private final Memory.Hold hold;
  private final List<Bag> bags;
  private final Map<Bag, Factor> wholeBags = new HashMap<>();

  /** The first bag is the root. */
  TopJoin(Part part, List<Bag> bags, List<Inequality> inequalities) {
    this.bags = bags;
    this.part = part;
    this.inequalities = inequalities;
    execution = part.execution();
    hold = execution.memory().hold("the bags of the free variables", 0);
  }

  Iterator<Factor> list() {
    return new ClosingIterator<>(list(Map.of()), hold::close);
  }

  /** Lists the answer for given runs of the first few bags. */
  private Iterator<Factor> list(Map<Bag, Factor> chosen) {
    if (chosen.size() == bags.size()) {
      return join(reduce(bags.get(0), null, chosen));
    }
    Bag bag = bags.get(chosen.size());
    return Iterators.concat(
        Iterators.transform(
            runsOf(bag),
            run -> {
              Map<Bag, Factor> more = new HashMap<>(chosen);
              more.put(bag, run);
              hold.resize(more.values().stream().mapToLong(Factor::bytes).sum());
              return list(more);
            }));
  }

  /** A bag that is one run is computed once. */
  private Iterator<Factor> runsOf(Bag bag) {
    Factor whole = wholeBags.get(bag);
    if (whole != null) {
      return List.of(whole).iterator();
    }
    Iterator<Factor> runs =
        Iterators.transform(
            new BagStream(part, bag, null, bag.output).summedOnto(bag.output),
            run -> run.withoutZeros(execution));
    if (!runs.hasNext()) {
      return runs;
    }
    Factor first = runs.next();
    if (!runs.hasNext()) {
      wholeBags.put(bag, first);
    }
    return Iterators.concat(Iterators.singletonIterator(first), runs);
  }

  private Iterator<Factor> join(List<Factor> reduced) {
    long free = part.problem().free();
    Join join = Join.inOrder(execution, reduced, List.copyOf(inequalities));
    Iterator<Factor> batches =
        join.batches(
            free,
            InsideOut.FIRST_BATCH_ROWS,
            BagStream.batchRows(part, Long.bitCount(free) + reduced.size(), 0));
    return new ClosingIterator<>(batches, join::close);
  }

  /** Returns the factors of a subtree, parents first. */
  private List<Factor> reduce(Bag bag, @Nullable Bag parent, Map<Bag, Factor> chosen) {
    Factor own = requireNonNull(chosen.get(bag));
    List<Bag> children =
        bag.neighbours.stream().filter(child -> child.inTop && child != parent).toList();
    List<Factor> subtree = new ArrayList<>();
    for (Bag child : children) {
      List<Factor> below = reduce(child, bag, chosen);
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
