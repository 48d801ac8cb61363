// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Numbered tasks that the calling thread works through, helped by a pool that all runs share. The
 * caller waits only for tasks that have started, so jobs may nest and a busy pool delays nobody.
 */
final class Job {
  private static final ThreadPoolExecutor POOL = newPool();

  private final int taskCount;
  private final IntConsumer task;
  private final Execution execution;
  private final AtomicInteger nextTask = new AtomicInteger();
  private int helpersAtWork;
  private @Nullable Throwable failure;

  Job(Execution execution, int taskCount, IntConsumer task) {
    this.execution = execution;
    this.taskCount = taskCount;
    this.task = task;
  }

  private static ThreadPoolExecutor newPool() {
    int size = Runtime.getRuntime().availableProcessors();
    // Idle threads end soon, so that an application that is done with us has none left.
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            size,
            size,
            500,
            TimeUnit.MILLISECONDS,
            new LinkedBlockingQueue<>(),
            new ThreadFactoryBuilder().setDaemon(true).setNameFormat("faqai-worker-%d").build());
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** Returns when no task is running any more; throws what the first failed task threw. */
  void run(int helpers) {
    Runnable helper = this::help;
    for (int i = 0; i < helpers; i++) {
      POOL.execute(helper);
    }
    work();
    for (int i = 0; i < helpers; i++) {
      POOL.remove(helper);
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
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
        execution.noteInterrupt();
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return failure;
  }
}
