// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import com.google.common.collect.AbstractIterator;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Summation;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.join.Join;
import dev.faqai.runtime.search.RangeSearch;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import dev.faqai.runtime.semiring.Weights;
import java.util.Iterator;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The tuples of one bag in batches, each weighted by everything below it in the tree: one
 * elimination step of InsideOut.
 *
 * <p>The answer is linear in each bag, so a bag too large for memory is simply taken a batch at a
 * time. A child that fits is indexed once; one that does not is listed again for each batch.
 */
final class BagStream extends AbstractIterator<Factor> {
  /** Batches that no search will sort need only be large enough to keep the threads busy. */
  private static final int STREAMED_ROWS = 1 << 16;

  /** A batch may take this share of the memory: a few bags are in progress at once. */
  private static final int MEMORY_SHARE = 8;

  private final Part part;
  private final Execution execution;
  private final List<Message> messages;
  private final Memory.Hold hold;
  private final @Nullable Join join;
  private final Iterator<Factor> tuples;

  /** Streams the variables {@code wanted}, and perhaps more, of a bag below {@code parent}. */
  BagStream(Part part, Bag bag, @Nullable Bag parent, long wanted) {
    this.part = part;
    execution = part.execution();
    hold = execution.memory().hold("a bag", 0);
    List<Bag> children =
        bag.neighbours.stream().filter(child -> child != parent && !child.inTop).toList();
    messages = children.stream().map(child -> new Message(part, child, bag)).toList();
    if (bag.isFactor()) {
      join = null;
      execution.counters().countBag(bag.factors.get(0).size());
      tuples = List.of(bag.factors.get(0).where(execution, bag.conditions)).iterator();
      return;
    }
    long needed = wanted;
    int inequalities = parent == null ? 0 : bag.inequalitiesTo(parent).size();
    for (Bag child : children) {
      needed |= Message.probeVariables(child, bag);
      inequalities = Math.max(inequalities, bag.inequalitiesTo(child).size());
    }
    List<Factor> factors =
        bag.factors.stream().map(factor -> factor.sumOnto(execution, factor.variables())).toList();
    join =
        Join.of(execution, part.problem().layout(), factors, part.indicators(bag), bag.conditions);
    int rows = batchRows(part, Long.bitCount(needed) + factors.size(), inequalities);
    if ((parent == null || bag.inequalitiesTo(parent).isEmpty())
        && children.stream().allMatch(Bag::isFactor)) {
      // Probes need no more than to outnumber the points, and small batches stay in the cache.
      rows =
          Math.min(
              rows,
              children.stream()
                  .mapToInt(child -> child.factors.get(0).size())
                  .reduce(STREAMED_ROWS, Math::max));
    }
    tuples = join.batches(needed, inequalities == 0 ? InsideOut.FIRST_BATCH_ROWS : rows, rows);
  }

  static long bytesPerRow(Layout layout, int columns, int inequalities) {
    return 3L * Integer.BYTES * columns
        + 2 * layout.bytesPerRow()
        + RangeSearch.bytesPerRow(layout, inequalities);
  }

  static int batchRows(Part part, int columns, int inequalities) {
    int rows = affordableRows(part, columns, inequalities);
    return inequalities == 0 ? Math.min(rows, STREAMED_ROWS) : rows;
  }

  private static int affordableRows(Part part, int columns, int inequalities) {
    long bytesPerRow = bytesPerRow(part.problem().layout(), columns, inequalities);
    long rows = part.execution().memory().limit() / MEMORY_SHARE / bytesPerRow;
    return (int) Math.max(1, Math.min(part.execution().tuning().batchRows(), rows));
  }

  /** Returns the stream summed onto some variables: in one factor, if that fits in memory. */
  Iterator<Factor> summedOnto(long variables) {
    long maxRows =
        Math.max(part.problem().inputRows(), affordableRows(part, Long.bitCount(variables), 0));
    return Summation.inRuns(execution, this, variables, maxRows);
  }

  @Override
  protected @Nullable Factor computeNext() {
    if (!tuples.hasNext()) {
      hold.close();
      messages.forEach(Message::close);
      if (join != null) {
        join.close();
      }
      return endOfData();
    }
    Factor batch = tuples.next();
    WeightSource weights = batch.weights();
    hold.resize(
        (join == null ? 0 : batch.bytes())
            + (messages.isEmpty() ? 0 : batch.size() * part.problem().layout().bytesPerRow()));
    for (Message message : messages) {
      Weights product = message.receive(batch.tuples());
      WeightSource before = weights;
      execution.forBlocks(batch.size(), (from, to) -> before.multiplyInto(product, null, from, to));
      weights = product;
      if (join == null) {
        message.close();
      }
    }
    return new Factor(batch.tuples(), weights);
  }
}
