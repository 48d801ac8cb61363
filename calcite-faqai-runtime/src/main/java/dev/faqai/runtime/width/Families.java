// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/** Families of sets of variables, each set a bit mask. */
@API(status = API.Status.INTERNAL)
public final class Families {
  private Families() {}

  /** Returns whether one member of {@code family} contains {@code set}. */
  public static boolean isInsideAny(long set, long[] family) {
    for (long member : family) {
      if (Variables.covers(member, set)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether each member of {@code small} lies inside some member of {@code large}. */
  static boolean refines(long[] small, long[] large) {
    for (long set : small) {
      if (!isInsideAny(set, large)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the non-empty members that lie inside no other, once each and in their order. */
  public static long[] maximal(long[] family) {
    long[] kept = new long[family.length];
    int size = 0;
    for (int i = 0; i < family.length; i++) {
      boolean keep = family[i] != 0;
      for (int j = 0; keep && j < family.length; j++) {
        keep = family[i] == family[j] ? j >= i : !Variables.covers(family[j], family[i]);
      }
      if (keep) {
        kept[size++] = family[i];
      }
    }
    return Arrays.copyOf(kept, size);
  }

  /** Returns each member's intersection with {@code variables}. */
  static List<Long> restrict(List<Long> family, long variables) {
    List<Long> restricted = new ArrayList<>();
    for (long set : family) {
      restricted.add(set & variables);
    }
    return restricted;
  }

  /** Returns those of {@code among} that are in exactly the same members as {@code variable}. */
  public static long twins(long variable, long among, long[] family) {
    long twins = among;
    for (long set : family) {
      twins &= (set & variable) != 0 ? set : ~set;
    }
    return twins;
  }
}
