// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.collect.AbstractIterator;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Numbered values in order, of which a {@link WorkerGroup} computes the next few while the reader
 * is busy with one. The reader computes any that no thread has begun, so a busy pool delays nobody.
 */
final class ReadAhead<T> extends AbstractIterator<T> {
  private final WorkerGroup workers;
  private final int count;
  private final int depth;
  private final IntFunction<T> function;
  private final Deque<FutureTask<T>> ahead = new ArrayDeque<>();
  private int started;

  ReadAhead(WorkerGroup workers, int count, int depth, IntFunction<T> function) {
    this.workers = workers;
    this.count = count;
    this.depth = depth;
    this.function = function;
  }

  @Override
  protected @Nullable T computeNext() {
    for (; started < count && ahead.size() <= depth; started++) {
      int index = started;
      FutureTask<T> task = new FutureTask<>(() -> function.apply(index));
      if (!ahead.isEmpty()) {
        workers.offer(task);
      }
      ahead.add(task);
    }
    FutureTask<T> next = ahead.poll();
    if (next == null) {
      return endOfData();
    }
    workers.withdraw(next);
    next.run();
    // Rather than wait for a helper, begin the value that it would take last.
    if (!next.isDone() && !ahead.isEmpty()) {
      ahead.getLast().run();
    }

    try {
      return Uninterruptibles.getUninterruptibly(next);
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw new IllegalStateException(e);
    }
  }
}
