// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.io.Serializable;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What routing knows of a row.
 *
 * @param hash of the shared key; zero if the row's input has none
 * @param values its side of each comparison, all of one class for one comparison; null for NULL and
 *     NaN, which match nothing
 * @param failed whether computing a value threw, so that only the executor can judge the row
 */
@API(status = API.Status.INTERNAL)
public record Point(long hash, @Nullable Object[] values, boolean failed) implements Serializable {
  boolean matchesNothing() {
    for (Object value : values) {
      if (value == null) {
        return !failed;
      }
    }
    return false;
  }

  @SuppressWarnings("unchecked")
  static int compare(Object left, Object right) {
    return ((Comparable<Object>) left).compareTo(right);
  }
}
