// SPDX-License-Identifier: Apache-2.0
package dev.faqai.file.text;

import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The conventions, such as day first or month first, that fit all of a column's cells so far.
 * Values are stored by the first of them, so a column must be read again if a later cell rules that
 * out.
 */
final class Convention<E extends Enum<E>> {
  private final Set<E> possible;
  private final Set<E> used;
  private String example = "";
  private long exampleLine;

  Convention(Class<E> type, @Nullable E given) {
    possible = given == null ? EnumSet.allOf(type) : EnumSet.of(given);
    used = EnumSet.noneOf(type);
  }

  /** Reads a cell in each possible way, and drops the ways that yield null. Null if all do. */
  <V> @Nullable V read(Cell cell, Function<E, @Nullable V> reading) {
    Map<E, V> values = new LinkedHashMap<>();
    for (E convention : possible) {
      V value = reading.apply(convention);
      if (value != null) {
        values.put(convention, value);
      }
    }
    if (values.isEmpty()) {
      return null;
    }
    possible.retainAll(values.keySet());
    E first = possible.iterator().next();
    if (values.size() > 1 && Set.copyOf(values.values()).size() > 1) {
      used.add(first);
      if (example.isEmpty()) {
        example = cell.toString();
        exampleLine = cell.line;
      }
    }
    return values.get(first);
  }

  /** Returns the only possible convention, or null while there are several. */
  @Nullable E settled() {
    return possible.size() == 1 ? possible.iterator().next() : null;
  }

  Set<E> possible() {
    return Collections.unmodifiableSet(possible);
  }

  /** Takes the given convention if the column's own cells leave the choice open. */
  void prefer(@Nullable E convention) {
    if (convention != null && possible.contains(convention)) {
      possible.retainAll(Set.of(convention));
    }
  }

  /** Returns whether the values depend on a choice that is still open. */
  boolean isAmbiguous() {
    return !used.isEmpty() && possible.size() > 1;
  }

  /** Returns whether some values were stored by a convention that has been ruled out. */
  boolean wasMisjudged() {
    return !possible.containsAll(used);
  }

  /** Returns the first cell that had two readings. */
  String example() {
    return example;
  }

  long exampleLine() {
    return exampleLine;
  }
}
