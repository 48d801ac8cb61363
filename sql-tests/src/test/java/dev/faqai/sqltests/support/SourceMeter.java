// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import javax.sql.DataSource;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;

/** Counts the rows that tables and databases hand out, and how many are open at once. */
public final class SourceMeter {
  private final AtomicLong rows = new AtomicLong();
  private final AtomicInteger mostOpen = new AtomicInteger();

  /** Replaced at each reset, so that a source that an earlier query left open does not count. */
  private volatile AtomicInteger open = new AtomicInteger();

  /**
   * What was used since the last reset.
   *
   * @param mostOpen the most scans and connections that were open at once
   */
  public record Usage(long rows, int mostOpen) {}

  public void reset() {
    rows.set(0);
    mostOpen.set(0);
    open = new AtomicInteger();
  }

  public Usage usage() {
    return new Usage(rows.get(), mostOpen.get());
  }

  /** Returns the same rows, counted. */
  public Enumerable<Object[]> watch(Enumerable<Object[]> source) {
    return new AbstractEnumerable<>() {
      @Override
      @SuppressWarnings("unchecked")
      public Enumerator<Object[]> enumerator() {
        return watch(Enumerator.class, source.enumerator(), opened());
      }
    };
  }

  /** Returns the same database, with its connections and the rows of its queries counted. */
  public DataSource watch(DataSource source) {
    return watch(DataSource.class, source, () -> {});
  }

  private <T> T watch(Class<T> type, Object target, Runnable onClose) {
    return Reflection.newProxy(
        type,
        (proxy, method, arguments) -> {
          if (method.getName().equals("equals")) {
            return proxy == arguments[0];
          }
          Object result;
          try {
            result = method.invoke(target, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
          switch (method.getName()) {
            case "close" -> onClose.run();
            case "next", "moveNext" -> rows.addAndGet((Boolean) result ? 1 : 0);
            default -> {
              if (type == DataSource.class && result instanceof Connection) {
                return watch(Connection.class, result, opened());
              }
              if (result instanceof Statement || result instanceof ResultSet) {
                return watch(method.getReturnType(), result, () -> {});
              }
            }
          }
          return result;
        });
  }

  /** Notes that a source is open, and returns the way to note that it is closed. */
  private Runnable opened() {
    AtomicInteger counter = open;
    mostOpen.accumulateAndGet(counter.incrementAndGet(), Math::max);
    AtomicBoolean closed = new AtomicBoolean();
    return () -> counter.addAndGet(closed.getAndSet(true) ? 0 : -1);
  }
}
