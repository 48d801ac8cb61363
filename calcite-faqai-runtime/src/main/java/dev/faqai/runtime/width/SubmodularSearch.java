// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.width;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.width.PolymatroidCone.Inequality;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Computes max over h, min over decompositions, max over bags of h(bag).
 *
 * <p>The paper takes every choice of one bag from each decomposition, and solves a linear program
 * for the h that makes all chosen bags large. Here a choice grows one bag at a time, best bound
 * first, and only from a decomposition that the current h leaves narrow. The best open bound is an
 * upper bound on the width at any moment.
 */
final class SubmodularSearch {
  /** A program has a row for each set of variables; past this many, one would take minutes. */
  private static final int MAX_VARIABLES = 9;

  private static final double EPSILON = 1e-7;

  private final int variables;
  private final long[] edges;
  private final List<long[]> decompositions = new ArrayList<>();
  private final List<Inequality> cone;

  /** Bags taken to be large, and bags taken to be small as an earlier sibling chose them. */
  private record Choice(long[] large, long[] small, double bound) {}

  private SubmodularSearch(long kept, long[] tables, List<long[]> wideBags, boolean sharp) {
    variables = Long.bitCount(kept);
    edges = renumber(tables, kept);
    for (long[] bags : wideBags) {
      decompositions.add(renumber(bags, kept));
    }
    cone =
        PolymatroidCone.inequalities(variables, sharp ? edges : new long[] {(1L << variables) - 1});
  }

  /**
   * Narrows known bounds on the width.
   *
   * @param wideBags for each decomposition, the bags whose edge cover number exceeds the lower
   *     bound
   * @param sharp whether h ranges over E-polymatroids rather than polymatroids
   */
  static WidthBounds narrow(
      long[] tables, List<long[]> wideBags, boolean sharp, WidthBounds known, Budget budget) {
    long kept = variablesThatMatter(tables, wideBags);
    return Long.bitCount(kept) > MAX_VARIABLES
        ? known
        : new SubmodularSearch(kept, tables, wideBags, sharp).search(known, budget);
  }

  /**
   * Drops each variable whose share of h can move to another that is in the same tables and in all
   * its bags, and each that is in no wide bag, such as most tables' private variables.
   */
  private static long variablesThatMatter(long[] tables, List<long[]> wideBags) {
    long[] bags = wideBags.stream().flatMapToLong(Arrays::stream).distinct().toArray();
    long kept = Variables.union(Longs.asList(bags));
    for (long rest = kept; rest != 0; rest &= rest - 1) {
      long variable = Long.lowestOneBit(rest);
      long heirs = Families.twins(variable, kept & ~variable, tables);
      for (long bag : bags) {
        if ((bag & variable) != 0) {
          heirs &= bag;
        }
      }
      if (heirs != 0) {
        kept &= ~variable;
      }
    }
    return kept;
  }

  /** Restricts sets to the kept variables, and numbers those from 0. */
  private static long[] renumber(long[] sets, long kept) {
    long[] renumbered = new long[sets.length];
    for (int i = 0; i < sets.length; i++) {
      for (long rest = sets[i] & kept; rest != 0; rest &= rest - 1) {
        renumbered[i] |= 1L << Long.bitCount(kept & (Long.lowestOneBit(rest) - 1));
      }
    }
    return Families.maximal(renumbered);
  }

  private WidthBounds search(WidthBounds known, Budget budget) {
    PriorityQueue<Choice> open =
        new PriorityQueue<>(
            Comparator.comparingDouble((Choice choice) -> -choice.bound())
                .thenComparingInt(choice -> -choice.large().length));
    double lower = known.lower().doubleValue();
    Choice none = new Choice(new long[0], new long[0], known.upper().doubleValue());
    branch(none, new double[1 << variables], open);
    while (!open.isEmpty() && open.peek().bound() > lower + EPSILON) {
      Choice choice = open.poll();
      double[] h = LinearPrograms.maximizeLeast(variables, edges, cone, choice.large(), budget);
      if (h == null) {
        return new WidthBounds(Fraction.nearest(lower), Fraction.nearest(choice.bound()));
      }
      lower = Math.max(lower, width(h));
      double bound = choice.bound();
      for (long bag : choice.large()) {
        bound = Math.min(bound, Fraction.nearest(h[(int) bag]).doubleValue());
      }
      branch(new Choice(choice.large(), choice.small(), bound), h, open);
    }
    return new WidthBounds(Fraction.nearest(lower), Fraction.nearest(lower));
  }

  private double width(double[] h) {
    return decompositions.stream().mapToDouble(bags -> widest(bags, h)).min().orElseThrow();
  }

  private static double widest(long[] bags, double[] h) {
    double widest = 0;
    for (long bag : bags) {
      widest = Math.max(widest, h[(int) bag]);
    }
    return widest;
  }

  /** Opens a choice for each bag of the narrow decomposition that has the fewest to choose from. */
  private void branch(Choice choice, double[] h, PriorityQueue<Choice> open) {
    long @Nullable [] fewest = null;
    double narrowest = 0;
    for (long[] bags : decompositions) {
      double width = widest(bags, h);
      if (width < choice.bound() - EPSILON) {
        long[] allowed =
            Arrays.stream(bags).filter(bag -> !Families.isInsideAny(bag, choice.small())).toArray();
        if (fewest == null
            || allowed.length < fewest.length
            || (allowed.length == fewest.length && width < narrowest - EPSILON)) {
          fewest = allowed;
          narrowest = width;
        }
      }
    }
    if (fewest != null) {
      long[] small = choice.small();
      for (long bag : fewest) {
        long[] chosen = {bag};
        open.add(new Choice(Longs.concat(choice.large(), chosen), small, choice.bound()));
        small = Longs.concat(small, chosen);
      }
    }
  }
}
