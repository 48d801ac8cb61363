// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.engine.run.QueryRun;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * An operator's rows in one execution: arrays, or bare values if there is one field.
 *
 * <p>A nested loop asks for its inner side once for each outer row. Calcite's own aggregate
 * computes its groups once, before any other source is open, and so must the operator. It therefore
 * keeps a result that is small, or that is asked for a second time and fits.
 */
final class OperatorRows extends AbstractEnumerable<@Nullable Object> {
  private final Supplier<QueryRun> runs;
  private final Consumer<QueryRun> onEnd;
  private final boolean isScalar;
  private final long keptAtFirst;
  private long keptLater;
  private boolean hasRun;

  /** A run that has been started for the next reader, or has ended and can be read again. */
  private @Nullable Started started;

  /**
   * Starts nothing yet.
   *
   * @param keptAtFirst how many rows of the first run are kept, if that is all of them
   * @param keptLater the same for the second run
   */
  OperatorRows(
      Supplier<QueryRun> runs,
      Consumer<QueryRun> onEnd,
      boolean isScalar,
      long keptAtFirst,
      long keptLater) {
    this.runs = runs;
    this.onEnd = onEnd;
    this.isScalar = isScalar;
    this.keptAtFirst = keptAtFirst;
    this.keptLater = keptLater;
  }

  /** Runs up to the first rows now, unless they are there already. */
  void start() {
    if (started == null) {
      long limit = hasRun ? keptLater : keptAtFirst;
      keptLater = hasRun ? 0 : keptLater;
      hasRun = true;
      started = begin(limit);
    }
  }

  /** Only one reader can have a run that goes on. */
  private @Nullable Started take() {
    Started taken = started;
    started = taken != null && taken.rest == null ? taken : null;
    return taken;
  }

  private Started begin(long limit) {
    QueryRun run = runs.get();
    List<@Nullable Object[]> head = new ArrayList<>();
    while (head.size() < limit) {
      @Nullable Object[] row = run.next();
      if (row == null) {
        onEnd.accept(run);
        return new Started(head, null);
      }
      head.add(row);
    }
    return new Started(head, run);
  }

  @Override
  public Enumerator<@Nullable Object> enumerator() {
    return new Reader();
  }

  /** The first rows, and the run that has the rest, if any. */
  record Started(List<@Nullable Object[]> head, @Nullable QueryRun rest) {}

  private final class Reader implements Enumerator<@Nullable Object> {
    private @Nullable Started rows;
    private int position;
    private @Nullable Object current;

    @Override
    public @Nullable Object current() {
      return current;
    }

    @Override
    public boolean moveNext() {
      if (rows == null) {
        start();
        rows = requireNonNull(take());
        position = 0;
      }
      @Nullable Object[] row =
          position < rows.head.size()
              ? rows.head.get(position++)
              : rows.rest == null ? null : rows.rest.next();
      if (row != null) {
        current = isScalar ? row[0] : row;
      }
      return row != null;
    }

    @Override
    public void reset() {
      close();
    }

    @Override
    public void close() {
      // A run that was started ahead ends with a reader that never asked for a row.
      Started ended = rows != null ? rows : take();
      rows = null;
      if (ended != null && ended.rest != null) {
        ended.rest.close();
        onEnd.accept(ended.rest);
      }
    }
  }
}
