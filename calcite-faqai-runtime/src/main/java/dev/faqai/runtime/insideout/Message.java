// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Weights;
import java.util.Iterator;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What a bag learns from one child: for each of its tuples, the sum over that child's subtree. */
final class Message implements AutoCloseable {
  private final Part part;
  private final Execution execution;
  private final Bag child;
  private final Bag parent;
  private final List<Inequality> inequalities;
  private final Memory.Hold hold;
  private @Nullable RangeSearch wholeChild;

  Message(Part part, Bag child, Bag parent) {
    this.part = part;
    this.child = child;
    this.parent = parent;
    execution = part.execution();
    inequalities = child.inequalitiesTo(parent);
    hold = execution.memory().hold("a bag", 0);
  }

  /** The variables of {@code bag} that the step between it and a neighbour reads. */
  static long probeVariables(Bag neighbour, Bag bag) {
    long compared = Variables.union(bag.inequalitiesTo(neighbour), Inequality::variables);
    return (neighbour.variables | compared) & bag.variables;
  }

  /** Returns new weights, one for each of a batch of the parent's tuples. */
  Weights receive(Tuples probes) {
    if (wholeChild != null) {
      return wholeChild.sum(probes);
    }
    long wanted = probeVariables(parent, child);
    BagStream stream = new BagStream(part, child, parent, wanted);
    Iterator<Factor> batches =
        inequalities.isEmpty() && !child.isFactor() ? stream.summedOnto(wanted) : stream;
    Weights sums = null;
    while (batches.hasNext()) {
      Factor points = batches.next();
      boolean whole = sums == null && !batches.hasNext();
      hold.resize(child.isFactor() && child.neighbours.size() == 1 ? 0 : points.bytes());
      RangeSearch search = new RangeSearch(execution, points, parent.variables, inequalities);
      wholeChild = whole ? search : null;
      sums = add(sums, search.sum(probes));
    }
    return sums == null ? new Weights(part.problem().layout(), probes.size()) : sums;
  }

  private Weights add(@Nullable Weights sums, Weights more) {
    if (sums != null) {
      execution.forBlocks(
          more.size(),
          (from, to) -> {
            for (int row = from; row < to; row++) {
              more.add(row, sums, row);
            }
          });
    }
    return more;
  }

  @Override
  public void close() {
    wholeChild = null;
    hold.close();
  }
}
