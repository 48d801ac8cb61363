// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import java.util.concurrent.atomic.AtomicLong;
import org.apiguardian.api.API;

/**
 * The memory account of one run. A step takes a {@link Hold} for its arrays before it allocates
 * them, and closes it when it drops them.
 */
@API(status = API.Status.INTERNAL)
public final class Memory {
  /** The longest array that every JVM can allocate. */
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private final long limit;
  private final AtomicLong used = new AtomicLong();

  public Memory(long limit) {
    this.limit = limit;
  }

  /** Half the heap: the rest is for the host, the rows in flight and the collector. */
  public static long defaultLimit() {
    return Runtime.getRuntime().maxMemory() / 2;
  }

  public long limit() {
    return limit;
  }

  public long available() {
    return limit - used.get();
  }

  /** Reserves bytes for {@code purpose}, which completes "not enough memory for". */
  public Hold hold(String purpose, long bytes) {
    Hold hold = new Hold(purpose);
    hold.resize(bytes);
    return hold;
  }

  /** Returns {@code length} as the length of an array, or fails if no array is that long. */
  public static int arrayLength(long length) {
    if (length > LONGEST_ARRAY) {
      throw new FaqAiException(
          FaqAiException.Kind.MEMORY,
          "An intermediate result needs an array of "
              + length
              + " entries, which is more than Java allows; lower faqaiMemory to work in smaller"
              + " batches, or ask for fewer groups");
    }
    return (int) length;
  }

  /** Reports that the heap ran out before the account did, as when others fill it too. */
  public FaqAiException heapExhausted(OutOfMemoryError cause) {
    return new FaqAiException(
        FaqAiException.Kind.MEMORY,
        "The Java heap is full although the query is within faqaiMemory ("
            + limit
            + " bytes); lower faqaiMemory, run fewer queries at once, or raise -Xmx",
        cause);
  }

  /** A reservation that can grow and shrink. One thread uses it at a time. */
  public final class Hold implements AutoCloseable {
    private final String purpose;
    private long bytes;

    private Hold(String purpose) {
      this.purpose = purpose;
    }

    public void resize(long newBytes) {
      long growth = newBytes - bytes;
      long total = used.addAndGet(growth);
      if (growth > 0 && total > limit) {
        used.addAndGet(-growth);
        throw new FaqAiException(
            FaqAiException.Kind.MEMORY,
            "Not enough memory for "
                + purpose
                + ": the query needs "
                + total
                + " bytes and faqaiMemory is "
                + limit
                + "; raise faqaiMemory (and -Xmx), or filter the inputs");
      }
      bytes = newBytes;
    }

    public void grow(long moreBytes) {
      resize(bytes + moreBytes);
    }

    @Override
    public void close() {
      resize(0);
    }
  }
}
