// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import java.util.function.Predicate;
import org.apiguardian.api.API;

/** A test on some variables of a tuple. */
@API(status = API.Status.INTERNAL)
public interface Condition {
  long variables();

  /** Tests one tuple, whose codes are indexed by variable. */
  boolean test(int[] binding);

  /** Tests one tuple against some conditions in order, up to the first that fails. */
  static boolean allHold(Condition[] conditions, int[] binding) {
    for (Condition condition : conditions) {
      if (!condition.test(binding)) {
        return false;
      }
    }
    return true;
  }

  /** Returns a condition about which nothing more is known. Only one thread at a time calls it. */
  static Condition opaque(long variables, Predicate<int[]> predicate) {
    return new Condition() {
      @Override
      public long variables() {
        return variables;
      }

      @Override
      public boolean test(int[] binding) {
        return predicate.test(binding);
      }
    };
  }
}
