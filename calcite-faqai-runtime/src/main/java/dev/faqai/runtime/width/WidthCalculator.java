// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Computes the widths that range over one shape's decompositions. Thread-safe. */
final class WidthCalculator {
  private final Shape shape;
  private final Decompositions decompositions;
  private final long programSteps;
  private final Map<Long, Fraction> coverNumbers = new HashMap<>();

  /** Bounds that hold for all three widths: from what no decomposition avoids, up to faqw. */
  private final WidthBounds bounds;

  private @Nullable Width subw;
  private @Nullable Width sharpSubw;

  /** Each submodular width gets a budget of {@code programSteps}. */
  WidthCalculator(Shape shape, Decompositions decompositions, long programSteps) {
    this.shape = shape;
    this.decompositions = decompositions;
    this.programSteps = programSteps;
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

  synchronized Width subw() {
    if (subw == null) {
      subw = search(false);
      if (!subw.exact() && sharpSubw().value().compareTo(subw.value()) < 0) {
        subw = new Width(sharpSubw().value(), false);
      }
    }
    return subw;
  }

  synchronized Width sharpSubw() {
    if (sharpSubw == null) {
      sharpSubw = search(true);
    }
    return sharpSubw;
  }

  private Width search(boolean sharp) {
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
    long[] tables = Longs.toArray(shape.skeleton());
    WidthBounds found =
        SubmodularSearch.narrow(tables, wideBags, sharp, bounds, new Budget(programSteps));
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
    return coverNumbers.computeIfAbsent(bag, set -> EdgeCovers.number(shape, set));
  }

  private static Fraction max(Fraction left, Fraction right) {
    return left.compareTo(right) >= 0 ? left : right;
  }
}
