// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.load;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Guesses how much of the heap a row value takes. */
@API(status = API.Status.INTERNAL)
public final class Footprint {
  /** A reference and the object behind it, besides what varies in length. */
  static final int OBJECT_BYTES = 56;

  /** A value may contain itself. */
  private static final int MAX_DEPTH = 4;

  /** The class of byte strings belongs to the host, and is known here only by this method. */
  private static final ClassValue<Optional<Method>> LENGTH =
      new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> type) {
          return Arrays.stream(type.getMethods())
              .filter(method -> method.getName().equals("length"))
              .filter(method -> method.getParameterCount() == 0)
              .filter(method -> method.getReturnType() == int.class)
              .findFirst();
        }
      };

  private Footprint() {}

  public static long of(@Nullable Object value) {
    return value instanceof String text ? OBJECT_BYTES + text.length() : of(value, MAX_DEPTH);
  }

  private static long of(@Nullable Object value, int depth) {
    return value == null || depth == 0 ? 0 : OBJECT_BYTES + contentOf(value, depth - 1);
  }

  private static long contentOf(Object value, int depth) {
    if (value instanceof Number) {
      return 0;
    } else if (value instanceof CharSequence text) {
      return text.length();
    } else if (value instanceof byte[] bytes) {
      return bytes.length;
    } else if (value instanceof Object[] array) {
      return contentOf(Arrays.asList(array), depth);
    } else if (value instanceof Collection<?> elements) {
      return elements.stream().mapToLong(element -> of(element, depth)).sum();
    } else if (value instanceof Map<?, ?> map) {
      return contentOf(map.keySet(), depth) + contentOf(map.values(), depth);
    }
    Optional<Method> length =
        value instanceof Comparable ? LENGTH.get(value.getClass()) : Optional.empty();
    try {
      return length.isPresent() ? Math.max(0, (Integer) length.get().invoke(value)) : 0;
    } catch (ReflectiveOperationException e) {
      return 0;
    }
  }
}
