// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.exec.Memory;
import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * Numbers distinct objects 0, 1, 2... in the order in which they are added, in constant expected
 * time. A slot holds a hash code beside its number, so a miss reads no object, and the collector
 * has no entries to trace.
 */
@API(status = API.Status.INTERNAL)
public final class ObjectDictionary {
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  // The hash code in the high half, and the number plus one in the low; zero if empty.
  private long[] slots = new long[32];
  private Object[] values = new Object[16];
  private int size;

  /** Returns the number of a value, which is new if it equals the size before the call. */
  public int add(Object value) {
    int hash = value.hashCode();
    int slot = firstSlot(hash);
    for (long entry = slots[slot]; entry != 0; entry = slots[slot]) {
      if ((int) (entry >>> Integer.SIZE) == hash && values[(int) entry - 1].equals(value)) {
        return (int) entry - 1;
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    values[size++] = value;
    slots[slot] = ((long) hash << Integer.SIZE) | size;
    if (size == values.length) {
      grow();
    }
    return size - 1;
  }

  public int size() {
    return size;
  }

  private int firstSlot(int hash) {
    return (int) ((hash * GOLDEN_RATIO) >>> Long.numberOfLeadingZeros(slots.length - 1L));
  }

  private void grow() {
    long[] before = slots;
    slots = new long[Memory.arrayLength(2L * before.length)];
    values = Arrays.copyOf(values, before.length);
    for (long entry : before) {
      if (entry != 0) {
        int slot = firstSlot((int) (entry >>> Integer.SIZE));
        while (slots[slot] != 0) {
          slot = (slot + 1) & (slots.length - 1);
        }
        slots[slot] = entry;
      }
    }
  }
}
