// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Stops the work that nobody waits for any more, and the work that takes too long. */
final class Watchdog implements AutoCloseable {
  private static final long POLL_MILLIS = 250;

  /** A client may close its half of the socket after a short request, and still read the answer. */
  private static final Duration HALF_CLOSE_GRACE = Duration.ofSeconds(1);

  /** For how long closing waits for a query to stop, so as not to free what it is still using. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private final GuardedMeta meta;
  private final Duration timeout;
  private final Set<RunningRequest> running = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setNameFormat("faqai-watchdog").setDaemon(true).build());

  /** A timeout of zero is no limit. */
  Watchdog(GuardedMeta meta, Duration timeout) {
    this.meta = meta;
    this.timeout = timeout;
  }

  /** Computes an answer on this thread, or throws the reason why it was stopped. */
  <T> T run(
      Client client,
      @Nullable String connectionId,
      @Nullable Integer statementId,
      Supplier<T> answer) {
    RunningRequest work =
        new RunningRequest(connectionId, statementId, meta.cancelFlag(statementId), client);
    Future<?> polling =
        timer.scheduleWithFixedDelay(
            () -> work.stop(() -> objection(work)),
            POLL_MILLIS,
            POLL_MILLIS,
            TimeUnit.MILLISECONDS);
    running.add(work);
    try {
      return work.run(answer, () -> meta.closeResult(statementId));
    } finally {
      running.remove(work);
      polling.cancel(false);
    }
  }

  private @Nullable String objection(RunningRequest work) {
    if (!meta.keepAlive(work.connectionId, work.statementId)) {
      return "its statement or its connection is closed.";
    } else if (work.age().compareTo(HALF_CLOSE_GRACE) > 0 && work.client.hasHungUp()) {
      return "its client hung up.";
    } else if (!timeout.isZero() && work.age().compareTo(timeout) > 0) {
      return "it exceeded the server's time limit of "
          + timeout.toSeconds()
          + " s. Ask for less, or start the server with a greater --timeout.";
    }
    return null;
  }

  /** Stops some work, and waits a little for it to end. */
  void stop(Predicate<RunningRequest> which, String reason) {
    List<RunningRequest> stopped = running.stream().filter(which).toList();
    stopped.forEach(work -> work.stop(() -> reason));
    for (RunningRequest work : stopped) {
      if (!work.awaitEnd(PATIENCE)) {
        return;
      }
    }
  }

  @Override
  public void close() {
    timer.shutdownNow();
    stop(work -> true, "the server is shutting down.");
  }
}
