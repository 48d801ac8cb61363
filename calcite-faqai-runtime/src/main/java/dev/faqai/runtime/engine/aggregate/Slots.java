// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.load.Footprint;
import java.util.Arrays;
import org.checkerframework.checker.nullness.qual.Nullable;

/** A value for each group, and the memory that they take. */
final class Slots {
  private @Nullable Object[] values = {};
  private long valueBytes;

  /** Grows, or with 0 forgets all values. */
  void resize(int capacity) {
    values = Arrays.copyOf(values, capacity);
    valueBytes = capacity == 0 ? 0 : valueBytes;
  }

  @Nullable Object get(int group) {
    return values[group];
  }

  void set(int group, Object value) {
    valueBytes += Footprint.of(value) - Footprint.of(values[group]);
    values[group] = value;
  }

  long bytes() {
    return (long) Integer.BYTES * values.length + valueBytes;
  }
}
