// SPDX-License-Identifier: Apache-2.0
package dev.faqai.sqltests.support;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;

/** Counts the rows that tables and databases hand out, and how many are open at once. */
public final class SourceMeter {
  private static final Set<String> PARENT_GETTERS = Set.of("getStatement", "getConnection");

  private final AtomicLong rows = new AtomicLong();
  private final Multiset<Object> finished = ConcurrentHashMultiset.create();
  private final AtomicInteger mostOpen = new AtomicInteger();

  private final Set<AutoCloseable> open = Collections.synchronizedSet(Sets.newIdentityHashSet());

  /**
   * What was used since the last reset.
   *
   * @param mostOpen the most scans and connections that were open at once
   * @param finished how many scans and results were read to their end
   * @param different how many different tables and queries those were
   */
  public record Usage(long rows, int mostOpen, long finished, long different) {}

  /** Also closes what is still open, as some of stock Calcite's joins never close their inputs. */
  public void reset() {
    for (AutoCloseable source : List.copyOf(open)) {
      try {
        source.close();
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }
    open.clear();
    rows.set(0);
    finished.clear();
    mostOpen.set(0);
  }

  public Usage usage() {
    return new Usage(rows.get(), mostOpen.get(), finished.size(), finished.elementSet().size());
  }

  /** Returns the same rows, counted. */
  public Enumerable<Object[]> watch(Enumerable<Object[]> source, Object origin) {
    return new AbstractEnumerable<>() {
      @Override
      @SuppressWarnings("unchecked")
      public Enumerator<Object[]> enumerator() {
        return watch(Enumerator.class, opened(source.enumerator()), null, origin);
      }
    };
  }

  /** Returns the same database, with its connections and the rows of its queries counted. */
  public DataSource watch(DataSource source) {
    return watch(DataSource.class, source, null, source);
  }

  /**
   * Calcite closes a connection through its result set, so a child must return its watched parent.
   */
  private <T> T watch(Class<T> type, Object target, Object parent, Object origin) {
    AtomicBoolean hasEnded = new AtomicBoolean();
    AtomicReference<Object> query = new AtomicReference<>(origin);
    return Reflection.newProxy(
        type,
        (proxy, method, arguments) -> {
          if (method.getName().equals("equals")) {
            return proxy == arguments[0];
          }
          if (parent != null && PARENT_GETTERS.contains(method.getName())) {
            return parent;
          }
          if (arguments != null
              && arguments[0] instanceof String sql
              && !(target instanceof ResultSet)) {
            query.set(List.of(origin, sql));
          }
          Object result;
          try {
            result = method.invoke(target, arguments);
          } catch (InvocationTargetException e) {
            throw e.getCause();
          }
          switch (method.getName()) {
            case "close" -> open.remove(target);
            case "next", "moveNext" -> {
              if ((Boolean) result) {
                rows.incrementAndGet();
              } else if (!hasEnded.getAndSet(true)) {
                finished.add(origin);
              }
            }
            default -> {
              if (type == DataSource.class && result instanceof Connection connection) {
                return watch(Connection.class, opened(connection), null, origin);
              }
              if (result instanceof Statement || result instanceof ResultSet) {
                return watch(method.getReturnType(), result, proxy, query.get());
              }
            }
          }
          return result;
        });
  }

  private AutoCloseable opened(AutoCloseable source) {
    open.add(source);
    mostOpen.accumulateAndGet(open.size(), Math::max);
    return source;
  }
}
