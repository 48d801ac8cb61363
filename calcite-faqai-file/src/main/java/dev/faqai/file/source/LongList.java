// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.source;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.apiguardian.api.API;

/**
 * A growing list of longs. It grows by chunks, so that its memory is proportional to its size and
 * nothing is copied before the end.
 */
@API(status = API.Status.INTERNAL)
public final class LongList {
  /** Small enough that a file of thousands of short columns stays small. */
  private static final int CHUNK = 1024;

  private final List<long[]> chunks = new ArrayList<>();
  private long[] last = new long[0];
  private int capacity;

  /** Sets a position, which must not precede one set before. Skipped positions hold zero. */
  public void put(int position, long value) {
    while (position >= capacity) {
      last = new long[CHUNK];
      chunks.add(last);
      capacity += CHUNK;
    }
    last[position & (CHUNK - 1)] = value;
  }

  public long get(int position) {
    return position < capacity ? chunks.get(position / CHUNK)[position & (CHUNK - 1)] : 0;
  }

  public void replaceAll(LongUnaryOperator change) {
    for (long[] chunk : chunks) {
      Arrays.setAll(chunk, i -> change.applyAsLong(chunk[i]));
    }
  }

  public long[] toArray(int size) {
    long[] values = new long[size];
    for (int start = 0; start < Math.min(size, capacity); start += CHUNK) {
      System.arraycopy(chunks.get(start / CHUNK), 0, values, start, Math.min(CHUNK, size - start));
    }
    return values;
  }
}
