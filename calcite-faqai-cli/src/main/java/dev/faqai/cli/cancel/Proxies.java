// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.cancel;

import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Decorates a few methods of a wide interface. */
final class Proxies {
  private Proxies() {}

  /** Stands in for each call. It may change the arguments before it proceeds to the target. */
  interface Interceptor {
    @Nullable Object intercept(
        Method method, Object[] arguments, Callable<@Nullable Object> proceed) throws Exception;
  }

  static <T> T around(Class<T> type, Object target, Interceptor interceptor) {
    return Reflection.newProxy(
        type,
        (proxy, method, arguments) -> {
          try {
            return interceptor.intercept(method, arguments, () -> method.invoke(target, arguments));
          } catch (InvocationTargetException e) {
            throw e.getTargetException();
          }
        });
  }
}
