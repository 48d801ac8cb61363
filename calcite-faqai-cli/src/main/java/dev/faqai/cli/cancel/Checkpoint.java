// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.cancel;

import static java.util.Objects.requireNonNullElseGet;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;
import org.apache.calcite.DataContext;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** What a statement's generated code calls to learn that the statement was cancelled. */
@API(status = API.Status.INTERNAL)
public final class Checkpoint {
  private static final long POLL_MILLIS = 250;
  private static final ScheduledExecutorService TIMER =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setNameFormat("faqai-cancel").setDaemon(true).build());

  private final AtomicBoolean cancelled;

  public Checkpoint(DataContext root) {
    cancelled =
        requireNonNullElseGet(DataContext.Variable.CANCEL_FLAG.get(root), AtomicBoolean::new);
  }

  /** Throws if the statement was cancelled. */
  public void pass() {
    if (cancelled.get()) {
      throw new CancellationException("The statement was cancelled.");
    }
  }

  /** Returns a database whose statements are cancelled along with this one. */
  public DataSource watch(DataSource database) {
    return watch(DataSource.class, database);
  }

  /** Follows a database to its connections, and those to their statements. */
  private <T> T watch(Class<T> type, Object target) {
    return Proxies.around(
        type,
        target,
        (method, arguments, proceed) -> {
          if (target instanceof Statement statement) {
            return method.getName().startsWith("execute")
                ? execute(statement, proceed)
                : proceed.call();
          }
          Object result = proceed.call();
          Class<?> declared = method.getReturnType();
          boolean followed =
              declared == Connection.class || Statement.class.isAssignableFrom(declared);
          return followed && result != null ? watch(declared, result) : result;
        });
  }

  private @Nullable Object execute(Statement statement, Callable<@Nullable Object> execution)
      throws Exception {
    pass();
    Future<?> polling = poll(statement);
    try {
      return execution.call();
    } finally {
      polling.cancel(false);
    }
  }

  /** A flag wakes nobody, and the statement's own thread is waiting for the database. */
  private Future<?> poll(Statement statement) {
    return TIMER.scheduleWithFixedDelay(
        () -> {
          if (cancelled.get()) {
            try {
              statement.cancel();
            } catch (SQLException e) {
              // This ends the polling. The query then stops when the database has answered.
              throw new IllegalStateException(e);
            }
          }
        },
        POLL_MILLIS,
        POLL_MILLIS,
        TimeUnit.MILLISECONDS);
  }
}
