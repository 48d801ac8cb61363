// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Computes the widths that range over one shape's decompositions. Not thread-safe. */
final class WidthCalculator {
  private final Shape shape;
  private final Decompositions decompositions;
  private final Map<Long, Fraction> coverNumbers = new HashMap<>();

  /** Bounds that hold for all three widths: from what no decomposition avoids, up to faqw. */
  private final WidthBounds bounds;

  WidthCalculator(Shape shape, Decompositions decompositions) {
    this.shape = shape;
    this.decompositions = decompositions;
    Fraction upper = Fraction.of(0);
    for (long bag : decompositions.all().get(0).bags()) {
      upper = max(upper, coverNumber(bag));
    }
    boolean noChoice = decompositions.complete() && decompositions.all().size() == 1;
    bounds = new WidthBounds(noChoice ? upper : lowerBound(), upper);
  }

  Width faqw() {
    return new Width(bounds.upper(), decompositions.complete() || bounds.isTight());
  }

  Width subw(boolean sharp, long steps) {
    if (bounds.isTight()) {
      return bounds.width();
    }
    List<long[]> wideBags = new ArrayList<>();
    for (Decomposition decomposition : decompositions.all()) {
      wideBags.add(
          decomposition.bags().stream()
              .mapToLong(Long::longValue)
              .filter(bag -> coverNumber(bag).compareTo(bounds.lower()) > 0)
              .toArray());
    }
    long[] tables = Families.toArray(shape.skeleton());
    WidthBounds found = SubmodularSearch.narrow(tables, wideBags, sharp, bounds, new Budget(steps));
    // A decomposition that was not listed might be narrow for the h that was found.
    return (decompositions.complete() ? found : new WidthBounds(bounds.lower(), found.upper()))
        .width();
  }

  /**
   * Each candidate is a set that some bag, or pair of bags, of every decomposition holds. A modular
   * h reaches the set's edge cover number, so the bound holds for the submodular widths too.
   */
  private Fraction lowerBound() {
    Fraction lower = Fraction.of(shape.variables() == 0 ? 0 : 1);
    for (long ligament : shape.ligaments()) {
      Fraction both = coverNumber(ligament);
      lower = max(lower, Fraction.of(both.numerator(), 2 * both.denominator()));
    }
    for (long filter : shape.filters()) {
      lower = max(lower, coverNumber(filter));
    }
    VariableGraph graph = new VariableGraph(shape);
    for (long set : decompositions.sharedSets()) {
      if (decompositions.complete() || graph.isClique(set)) {
        lower = max(lower, coverNumber(set));
      }
    }
    return lower;
  }

  private Fraction coverNumber(long bag) {
    Fraction number = coverNumbers.get(bag);
    if (number == null) {
      number = EdgeCovers.number(shape, bag);
      coverNumbers.put(bag, number);
    }
    return number;
  }

  private static Fraction max(Fraction left, Fraction right) {
    return left.compareTo(right) >= 0 ? left : right;
  }
}
