// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * One run's share of the pool that all runs use. However its jobs nest, no more threads work for it
 * at once than it was given, the calling thread included.
 */
final class WorkerGroup {
  private static final ThreadPoolExecutor POOL = newPool();

  private final Deque<Runnable> offered = new ArrayDeque<>();
  private int vacancies;

  WorkerGroup(int threads) {
    vacancies = threads - 1;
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

  /** Offers work that throws nothing. It may never start, so the caller must not wait for that. */
  synchronized void offer(Runnable work) {
    offered.add(work);
    hire();
  }

  /** Takes back one offer of some work, if it has not started. */
  synchronized void withdraw(Runnable work) {
    offered.remove(work);
  }

  /** Lets another thread work while the calling one waits, until it calls {@link #resume}. */
  synchronized void pause() {
    vacancies++;
    hire();
  }

  synchronized void resume() {
    vacancies--;
  }

  private synchronized void hire() {
    if (vacancies > 0 && !offered.isEmpty()) {
      POOL.execute(this::work);
      vacancies--;
    }
  }

  private void work() {
    for (Runnable work = take(); work != null; work = take()) {
      work.run();
    }
  }

  /** Returns null, and gives up the thread's place, if there is no work or no room for it. */
  private synchronized @Nullable Runnable take() {
    Runnable work = vacancies < 0 ? null : offered.poll();
    vacancies += work == null ? 1 : 0;
    return work;
  }
}
