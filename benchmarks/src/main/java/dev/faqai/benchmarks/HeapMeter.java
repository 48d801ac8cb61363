// SPDX-License-Identifier: Apache-2.0
package dev.faqai.benchmarks;

import static com.google.common.base.Preconditions.checkArgument;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.List;

/**
 * Measures how far the heap grows beyond what it holds now. Garbage counts until it is collected,
 * so the result is an upper bound on what a query needs; {@link #ballast} shows a tighter one.
 */
final class HeapMeter {
  /** Small enough that no collector treats a piece as a huge object. */
  private static final int BALLAST_PIECE = 16 << 10;

  private final List<MemoryPoolMXBean> pools =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP)
          .toList();
  private final long baseline = liveBytes();

  HeapMeter() {
    pools.forEach(MemoryPoolMXBean::resetPeakUsage);
  }

  long peakBytes() {
    long peak = pools.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum();
    // The pools may peak at different moments, and together they cannot exceed the heap.
    return Math.max(0, Math.min(peak, Runtime.getRuntime().maxMemory()) - baseline);
  }

  /** Returns an object that, while reachable, leaves only the given number of bytes free. */
  static Object ballast(long freeBytes) {
    long bytes = Runtime.getRuntime().maxMemory() - liveBytes() - freeBytes;
    checkArgument(bytes >= 0, "The input leaves less than --headroom free. Raise --heap.");
    return new byte[(int) (bytes / BALLAST_PIECE)][BALLAST_PIECE];
  }

  private static long liveBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
