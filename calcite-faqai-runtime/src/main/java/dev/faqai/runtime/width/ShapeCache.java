// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import java.util.LinkedHashMap;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Remembers a value for each of the most recently used shapes. Thread-safe. Guava's cache would do,
 * but takes longer to load than a small query takes to run.
 */
final class ShapeCache<V> {
  private static final int CAPACITY = 512;

  private final Map<Shape, V> values = new LinkedHashMap<>(16, 0.75f, true);

  synchronized @Nullable V get(Shape shape) {
    return values.get(shape);
  }

  /** Stores the value unless another thread was first, and returns the one that is stored. */
  synchronized V intern(Shape shape, V value) {
    V earlier = values.putIfAbsent(shape, value);
    if (values.size() > CAPACITY) {
      values.remove(values.keySet().iterator().next());
    }
    return earlier != null ? earlier : value;
  }
}
