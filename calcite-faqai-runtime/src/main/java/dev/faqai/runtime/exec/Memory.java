// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.exec;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apiguardian.api.API;

/**
 * The memory account of one run. A step sizes its work by {@link #limit}, takes a {@link Hold} for
 * its arrays before it allocates them, and closes it when it drops them.
 */
@API(status = API.Status.INTERNAL)
public final class Memory {
  /** The longest array that every JVM can allocate. */
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  /** A run that finds the heap taken still gets this fraction of an equal share. */
  private static final int LATECOMER_DIVISOR = 4;

  /** Weak, so that a run which is abandoned without being closed gives up its share. */
  private static final Set<Memory> SHARING = Collections.newSetFromMap(new WeakHashMap<>());

  private final long limit;
  private final AtomicLong used = new AtomicLong();
  private volatile long expected;
  private volatile boolean elastic;

  public Memory(long limit) {
    this.limit = limit;
  }

  /** Half the heap: the rest is for the host, the rows in flight and the collector. */
  public static long defaultLimit() {
    return Runtime.getRuntime().maxMemory() / 2;
  }

  /**
   * Makes this the account of a run that can spill. Until {@link #leave}, its limit shrinks by what
   * other such runs take of the heap. A step that cannot work in parts may then exceed the limit,
   * as far as the heap goes.
   */
  public void share() {
    elastic = true;
    synchronized (SHARING) {
      SHARING.add(this);
    }
  }

  /** Ends the sharing. */
  public void leave() {
    synchronized (SHARING) {
      SHARING.remove(this);
    }
  }

  /** Announces what the inputs and the work on them will take, so that nothing else plans on it. */
  public void expect(long bytes) {
    expected = bytes;
  }

  public long expected() {
    return expected;
  }

  /** What the run should keep within, as of now. */
  public long limit() {
    if (!elastic) {
      return limit;
    }
    long pool = Math.max(limit, defaultLimit());
    synchronized (SHARING) {
      long free = pool;
      for (Memory other : SHARING) {
        free -= other == this ? 0 : Math.max(other.expected, other.used.get());
      }
      return Math.min(
          limit, Math.max(free, pool / LATECOMER_DIVISOR / Math.max(1, SHARING.size())));
    }
  }

  public long available() {
    return limit() - used.get();
  }

  private long ceiling() {
    return elastic ? Math.max(limit, Runtime.getRuntime().maxMemory()) : limit;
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
      if (growth > 0 && total > ceiling()) {
        used.addAndGet(-growth);
        throw new FaqAiException(
            FaqAiException.Kind.MEMORY,
            "Not enough memory for "
                + purpose
                + ": the query needs "
                + total
                + " bytes and may have "
                + ceiling()
                + "; raise -Xmx (and faqaiMemory with it), or filter the inputs");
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
