// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A query's hypergraph. Every set of variables is a bit mask, so there are at most 64 variables.
 *
 * @param skeleton the variables of each table; edges may be empty, repeated or nested
 * @param ligaments sets that must lie in the union of two adjacent bags
 * @param filters sets that must lie inside one bag but, unlike tables, bound no size
 * @param free the variables that the result is grouped by
 */
@API(status = API.Status.INTERNAL)
public record Shape(List<Long> skeleton, List<Long> ligaments, List<Long> filters, long free) {
  /** Checks that some table holds each variable that is used. */
  public Shape {
    skeleton = List.copyOf(skeleton);
    ligaments = List.copyOf(ligaments);
    filters = List.copyOf(filters);
    long unbound =
        (Variables.union(ligaments) | Variables.union(filters) | free) & ~Variables.union(skeleton);
    if (unbound != 0) {
      throw new IllegalArgumentException(
          "Variable " + Long.numberOfTrailingZeros(unbound) + " is in no skeleton edge");
    }
  }

  /** Returns all variables. */
  public long variables() {
    return Variables.union(skeleton);
  }

  /** Returns the shape in which each ligament, too, must lie inside one bag. */
  public Shape unrelaxed() {
    if (ligaments.isEmpty()) {
      return this;
    }
    List<Long> allFilters = new ArrayList<>(filters);
    allFilters.addAll(ligaments);
    return new Shape(skeleton, List.of(), allFilters, free);
  }

  // Written out because a record's generated methods take tens of milliseconds to link in a cold
  // JVM, and every query looks its shape up in a cache.
  @Override
  public boolean equals(Object other) {
    return other instanceof Shape that
        && free == that.free
        && skeleton.equals(that.skeleton)
        && ligaments.equals(that.ligaments)
        && filters.equals(that.filters);
  }

  @Override
  public int hashCode() {
    return List.of(skeleton, ligaments, filters, free).hashCode();
  }
}
