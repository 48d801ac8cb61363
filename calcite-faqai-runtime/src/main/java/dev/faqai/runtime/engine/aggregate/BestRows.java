// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.engine.bind.OrderKeys;
import dev.faqai.runtime.engine.load.Footprint;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Memory;
import java.util.Arrays;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** For each group, the arguments of the row whose last argument is the least, or the greatest. */
abstract class BestRows extends Accumulator {
  /** Lanes find minima, so a maximum is the minimum of the negations. */
  final int sign;

  private final List<ValueType> types;
  private final int width;
  private @Nullable Object[] best = {};
  private long valueBytes;

  BestRows(List<ValueType> types, boolean isLeast) {
    this.types = types;
    width = types.size();
    sign = isLeast ? 1 : -1;
  }

  @Override
  void resize(int capacity) {
    best = Arrays.copyOf(best, Memory.arrayLength((long) width * capacity));
    valueBytes = capacity == 0 ? 0 : valueBytes;
  }

  @Override
  long bytes() {
    return (long) Integer.BYTES * best.length + valueBytes;
  }

  @Override
  List<ValueType> stateTypes() {
    return types;
  }

  @Override
  void save(int group, @Nullable Object[] row, int offset) {
    System.arraycopy(best, width * group, row, offset, width);
  }

  @Override
  void merge(int group, @Nullable Object[] row, int offset) {
    Object value = row[offset];
    if (value != null) {
      offer(group, value, requireNonNull(row[offset + width - 1]));
    }
  }

  @Override
  void add(int group, Object[] arguments, ExactNumber count) {
    offer(group, arguments[0], arguments[width - 1]);
  }

  /** With one argument, the value is the key. */
  final void offer(int group, Object value, Object key) {
    Object before = best[width * group + width - 1];
    if (before == null || sign * Integer.signum(OrderKeys.compare(key, before)) < 0) {
      for (int i = 0; i < width; i++) {
        Object next = i == 0 ? value : key;
        valueBytes += Footprint.of(next) - Footprint.of(best[width * group + i]);
        best[width * group + i] = next;
      }
    }
  }

  @Override
  @Nullable Object result(int group) {
    return best[width * group];
  }
}
