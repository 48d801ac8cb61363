// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.server;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.calcite.avatica.AvaticaSeverity;
import org.apache.calcite.avatica.remote.AvaticaRuntimeException;
import org.apache.calcite.avatica.remote.Service;
import org.apache.calcite.plan.MulticastRelOptListener;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.runtime.Hook;
import org.checkerframework.checker.nullness.qual.Nullable;

/** One request that plans or runs SQL, and that another thread can stop. */
final class RunningRequest {
  /** The standard's SQLSTATE for "processing cancelled as requested". */
  private static final String CANCELLED = "57014";

  final @Nullable String connectionId;
  final @Nullable Integer statementId;
  final Client client;

  private final AtomicBoolean cancelFlag;
  private final long startNanos = System.nanoTime();
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile @Nullable String stopReason;

  /** The flag is the statement's. {@code Statement.cancel} would set it only after planning. */
  RunningRequest(
      @Nullable String connectionId,
      @Nullable Integer statementId,
      AtomicBoolean cancelFlag,
      Client client) {
    this.connectionId = connectionId;
    this.statementId = statementId;
    this.cancelFlag = cancelFlag;
    this.client = client;
  }

  /**
   * Returns the answer, or throws the reason for stopping.
   *
   * @param discard drops a result that was cut short, so that no later request reads on in it
   */
  <T> T run(Supplier<T> answer, Runnable discard) {
    try (Hook.Closeable unused = Hook.PLANNER.addThread(this::watch)) {
      return answer.get();
    } finally {
      end(discard);
    }
  }

  /** Calcite gives its planner no cancel flag. */
  private void watch(RelOptPlanner planner) {
    planner.addListener(
        new MulticastRelOptListener() {
          @Override
          public void ruleAttempted(RuleAttemptedEvent event) {
            if (stopReason != null) {
              throw new CancellationException();
            }
          }
        });
  }

  private synchronized void end(Runnable discard) {
    try {
      if (stopReason != null) {
        discard.run();
        // Avatica never clears it, and the client may use the statement again.
        cancelFlag.set(false);
        throw new AvaticaRuntimeException(
            "The query was stopped: " + stopReason,
            Service.ErrorResponse.UNKNOWN_ERROR_CODE,
            CANCELLED,
            AvaticaSeverity.ERROR);
      }
    } finally {
      ended.countDown();
    }
  }

  /** Stops the work if there is a reason. The reason is not sought once the work has ended. */
  synchronized void stop(Supplier<@Nullable String> reason) {
    if (ended.getCount() > 0 && stopReason == null) {
      stopReason = reason.get();
      if (stopReason != null) {
        cancelFlag.set(true);
      }
    }
  }

  Duration age() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /** Returns whether the work has ended within the time. */
  boolean awaitEnd(Duration patience) {
    return Uninterruptibles.awaitUninterruptibly(ended, patience);
  }
}
