// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import com.google.common.base.Throwables;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Numbered tasks that the calling thread works through, helped by its {@link WorkerGroup}. The
 * caller waits only for tasks that have started, so jobs may nest and a busy pool delays nobody.
 */
final class ParallelLoop {

  private final int taskCount;
  private final IntConsumer task;
  private final Execution execution;
  private final WorkerGroup workers;
  private final AtomicInteger nextTask = new AtomicInteger();
  private int helpersAtWork;
  private @Nullable Throwable failure;

  ParallelLoop(Execution execution, WorkerGroup workers, int taskCount, IntConsumer task) {
    this.workers = workers;
    this.execution = execution;
    this.taskCount = taskCount;
    this.task = task;
  }

  /** Returns when no task is running any more; throws what the first failed task threw. */
  void run(int helpers) {
    Runnable helper = this::help;
    for (int i = 0; i < helpers; i++) {
      workers.offer(helper);
    }
    work();
    for (int i = 0; i < helpers; i++) {
      workers.withdraw(helper);
    }
    Throwable thrown = awaitHelpers();
    if (thrown != null) {
      Throwables.throwIfUnchecked(thrown);
      throw new IllegalStateException(thrown);
    }
  }

  private void help() {
    synchronized (this) {
      helpersAtWork++;
    }
    work();
    synchronized (this) {
      helpersAtWork--;
      notifyAll();
    }
  }

  private void work() {
    try {
      for (int i = nextTask.getAndIncrement(); i < taskCount; i = nextTask.getAndIncrement()) {
        execution.checkCancelled();
        task.accept(i);
      }
    } catch (RuntimeException | Error e) {
      nextTask.set(taskCount);
      synchronized (this) {
        failure = failure == null ? e : failure;
      }
    }
  }

  private synchronized @Nullable Throwable awaitHelpers() {
    boolean interrupted = false;
    while (helpersAtWork > 0) {
      workers.pause();
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
        execution.noteInterrupt();
      } finally {
        workers.resume();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return failure;
  }
}
