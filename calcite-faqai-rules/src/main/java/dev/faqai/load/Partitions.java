// SPDX-License-Identifier: Apache-2.0
package dev.faqai.load;

import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Deals the rows of stored chunks out afresh, so that no value of one field is in two chunks. */
final class Partitions {
  /** What the heap holds to find one column of one piece in the file. */
  private static final int BYTES_PER_PIECE = 256;

  private Partitions() {}

  /**
   * Returns chunks of at most {@code maxRows} rows, or null if some values are too common for that
   * or the chunks too many.
   */
  static @Nullable List<Supplier<Chunk>> byField(
      Execution execution, SpillFile file, List<Supplier<Chunk>> chunks, int field, int maxRows) {
    // Half-full chunks leave room for an uneven deal.
    int count = 2 * chunks.size();
    List<List<Supplier<Chunk>>> pieces =
        Stream.<List<Supplier<Chunk>>>generate(ArrayList::new).limit(count).toList();
    long[] sizes = new long[count];
    for (Supplier<Chunk> stored : chunks) {
      Chunk chunk = stored.get();
      long bytes = (long) BYTES_PER_PIECE * count * chunks.size() * chunk.columns().size();
      if (bytes > execution.memory().limit() / 8) {
        return null;
      }
      Groups dealt = deal(execution, chunk.columns().get(field), count);
      for (int part = 0; part < count; part++) {
        execution.checkCancelled();
        int[] rows =
            Arrays.copyOfRange(dealt.rows(), dealt.starts()[part], dealt.starts()[part + 1]);
        sizes[part] += rows.length;
        if (sizes[part] > maxRows) {
          return null;
        }
        pieces.get(part).add(file.write(chunk.select(rows)));
      }
    }
    return pieces.stream()
        .<Supplier<Chunk>>map(part -> () -> Chunk.concat(part.stream().map(Supplier::get).toList()))
        .toList();
  }

  private static Groups deal(Execution execution, Column column, int count) {
    int[] parts = new int[column.size()];
    for (int row = 0; row < parts.length; row++) {
      execution.poll(row);
      Object value = column.get(row);
      // NULL is no value to DISTINCT, so its rows may go anywhere.
      long mixed = (value == null ? row : value.hashCode()) * 0x9E3779B97F4A7C15L;
      parts[row] = (int) ((mixed >>> Integer.SIZE) % count);
    }
    return Groups.of(parts, parts.length, count);
  }
}
