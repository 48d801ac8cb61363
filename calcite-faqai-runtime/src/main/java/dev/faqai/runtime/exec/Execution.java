// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import java.time.Duration;
import java.util.Iterator;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.apiguardian.api.API;

/** One run of a query: what it may use, when it must stop, and what it has done. Thread-safe. */
@API(status = API.Status.INTERNAL)
public final class Execution {
  /** A loop that calls {@link #poll} looks at the clock once in this many turns. */
  private static final int POLL_MASK = (1 << 10) - 1;

  private static final int READ_AHEAD = 3;

  private final int threads;
  private final WorkerGroup workers;
  private final Tuning tuning;
  private final Memory memory;
  private final BooleanSupplier cancelled;
  private final Duration timeout;
  private final long startNanos = System.nanoTime();
  private final WorkCounters counters = new WorkCounters();
  private volatile boolean interrupted;

  /** Starts a run's clock; a zero timeout means none. */
  public Execution(
      int threads, long memoryLimit, Tuning tuning, BooleanSupplier cancelled, Duration timeout) {
    this.threads = threads;
    this.workers = new WorkerGroup(threads);
    this.memory = new Memory(memoryLimit);
    this.tuning = tuning;
    this.cancelled = cancelled;
    this.timeout = timeout;
  }

  /** A run with the default memory, which only an interrupt stops. */
  public static Execution of(int threads, Tuning tuning) {
    return new Execution(threads, Memory.defaultLimit(), tuning, () -> false, Duration.ZERO);
  }

  public int threads() {
    return threads;
  }

  public Tuning tuning() {
    return tuning;
  }

  public Memory memory() {
    return memory;
  }

  public WorkCounters counters() {
    return counters;
  }

  /** Throws if the run was cancelled or interrupted, or is past its timeout. */
  public void checkCancelled() {
    if (Thread.currentThread().isInterrupted()) {
      noteInterrupt();
    }
    if (interrupted) {
      throw new FaqAiException(FaqAiException.Kind.CANCELLED, "The query was interrupted");
    }
    if (cancelled.getAsBoolean()) {
      throw new FaqAiException(FaqAiException.Kind.CANCELLED, "The query was cancelled");
    }
    if (!timeout.isZero() && System.nanoTime() - startNanos > timeout.toNanos()) {
      throw new FaqAiException(
          FaqAiException.Kind.TIMEOUT,
          "The query reached its timeout of "
              + timeout.toMillis()
              + " ms; raise the timeout, or narrow the query");
    }
  }

  /** As {@link #checkCancelled}, cheap enough for every turn of a loop. */
  public void poll(int turn) {
    if ((turn & POLL_MASK) == 0) {
      checkCancelled();
    }
  }

  void noteInterrupt() {
    interrupted = true;
  }

  /** Runs tasks 0 to {@code count - 1}, on several threads if they cover enough rows in all. */
  public void forEach(int count, long rows, IntConsumer task) {
    int helpers = rows < tuning.parallelRows() ? 0 : Math.min(threads, count) - 1;
    if (helpers > 0) {
      new ParallelLoop(this, workers, count, task).run(helpers);
      return;
    }
    for (int i = 0; i < count; i++) {
      checkCancelled();
      task.accept(i);
    }
  }

  /** Covers {@code [0, size)} with blocks, whose ends do not depend on the number of threads. */
  public void forBlocks(int size, Block block) {
    int length = Math.max(1, tuning.parallelRows() / 2);
    forEach(
        (int) (((long) size + length - 1) / length),
        size,
        i -> block.run(i * length, (int) Math.min(size, (i + 1L) * length)));
  }

  /**
   * Covers the groups with runs of consecutive groups, of about a block's rows each. Group {@code
   * g} has the rows from {@code starts[g]} to {@code starts[g + 1]}.
   */
  public void forGroups(int[] starts, Block groups) {
    int count = starts.length - 1;
    int rows = starts[count] - starts[0];
    int length = tuning.parallelRows();
    int[] cuts = new int[rows / length + 2];
    int runs = 0;
    for (int group = 1; group <= count; group++) {
      if (group == count || starts[group] - starts[cuts[runs]] >= length) {
        cuts[++runs] = group;
      }
    }
    forEach(runs, rows, run -> groups.run(cuts[run], cuts[run + 1]));
  }

  /**
   * Returns the values of tasks 0 to {@code count - 1} in order, with another thread a little ahead
   * of the reader. The tasks must be brief and change nothing, as a reader may leave them running.
   */
  public <T> Iterator<T> readAhead(int count, IntFunction<T> task) {
    return new ReadAhead<>(workers, count, threads > 1 ? READ_AHEAD : 0, task);
  }

  /** Work on the positions from {@code from}, inclusive, to {@code to}, exclusive. */
  @FunctionalInterface
  public interface Block {
    void run(int from, int to);
  }
}
