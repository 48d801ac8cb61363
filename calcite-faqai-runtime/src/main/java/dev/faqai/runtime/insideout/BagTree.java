// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.insideout;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.width.Decomposition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A decomposition made ready to run.
 *
 * <p>A bag of free variables that lies inside a neighbour would only be that neighbour's
 * projection, so the two become one bag that sums its tuples onto its {@link Bag#output}.
 */
final class BagTree {
  /** Roughly how much dearer a point is than a probe, and each dimension than the one before. */
  private static final double POINT_COST = 2;

  private static final double DIMENSION_COST = 4;

  private final Problem problem;
  private final List<Bag> bags = new ArrayList<>();
  private final List<Inequality> topInequalities = new ArrayList<>();

  BagTree(Problem problem, Decomposition decomposition) {
    this.problem = problem;
    for (int i = 0; i < decomposition.bags().size(); i++) {
      Bag bag = new Bag(decomposition.bags().get(i));
      Bag parent = i == 0 ? null : bags.get(decomposition.parents().get(i));
      bag.inTop =
          parent == null
              || (parent.inTop
                  && problem.free() != 0
                  && Variables.covers(problem.free(), bag.variables));
      bag.output = bag.inTop ? bag.variables & problem.free() : 0;
      if (parent != null) {
        parent.link(bag);
      }
      bags.add(bag);
    }
    contract(
        (bag, other) ->
            bag.inTop == other.inTop && Variables.covers(bag.variables, other.variables));
    contract(
        (bag, other) ->
            bag.inTop && !other.inTop && Variables.covers(other.variables, bag.variables));
    placeFactors();
    problem.inequalities().forEach(this::place);
    problem
        .filters()
        .forEach(filter -> containing(filter.variables()).get(0).conditions.add(filter));
    if (top().size() == 1) {
      chooseRoot();
    }
  }

  /** The bags that yield free variables; the first is the root. */
  List<Bag> top() {
    return bags.stream().filter(bag -> bag.inTop).toList();
  }

  /** The inequalities between two bags of the top. */
  List<Inequality> topInequalities() {
    return topInequalities;
  }

  private void contract(BiPredicate<Bag, Bag> absorbs) {
    for (int i = 0; i < bags.size(); i++) {
      Bag bag = bags.get(i);
      Optional<Bag> absorbed =
          bag.neighbours.stream().filter(other -> absorbs.test(bag, other)).findFirst();
      if (absorbed.isPresent()) {
        bag.absorb(absorbed.get());
        bags.remove(absorbed.get());
        i = -1;
      }
    }
  }

  private void placeFactors() {
    List<Factor> widestFirst = new ArrayList<>(problem.factors());
    widestFirst.sort(Comparator.comparingInt(factor -> -Long.bitCount(factor.variables())));
    for (Factor factor : widestFirst) {
      List<Bag> homes = containing(factor.variables());
      Bag home =
          Collections.max(
              homes,
              Comparator.comparingInt(
                  bag ->
                      bag.variables == factor.variables() && bag.factors.isEmpty()
                          ? 2
                          : bag.isFactor() ? 1 : 0));
      if (home.isFactor()) {
        // A lookup by key is cheaper than a join, and duplicates cannot multiply.
        Bag leaf = new Bag(factor.variables());
        home.link(leaf);
        bags.add(leaf);
        home = leaf;
      }
      home.factors.add(factor);
    }
  }

  private void place(Inequality inequality) {
    List<Bag> homes = containing(inequality.variables());
    if (!homes.isEmpty()) {
      homes.forEach(home -> home.conditions.add(inequality));
      return;
    }
    for (Bag bag : bags) {
      for (Bag other : bag.neighbours) {
        if (!other.inTop
            && Variables.covers(bag.variables | other.variables, inequality.variables())) {
          bag.edges.computeIfAbsent(other, unused -> new ArrayList<>()).add(inequality);
          other.edges.computeIfAbsent(bag, unused -> new ArrayList<>()).add(inequality);
          return;
        }
      }
    }
    checkState(Variables.covers(problem.free(), inequality.variables()), "uncovered inequality");
    topInequalities.add(inequality);
  }

  private List<Bag> containing(long variables) {
    return bags.stream().filter(bag -> Variables.covers(bag.variables, variables)).toList();
  }

  /** Any bag with all the free variables can be the root; it decides which sides get sorted. */
  private void chooseRoot() {
    top().get(0).inTop = false;
    Bag root =
        Collections.min(
            containing(problem.free()), Comparator.comparingDouble(bag -> searchCost(bag, null)));
    root.inTop = true;
    root.output = problem.free();
  }

  private double searchCost(Bag bag, @Nullable Bag parent) {
    double cost = 0;
    for (Bag child : bag.neighbours) {
      if (child != parent) {
        List<Inequality> inequalities = bag.inequalitiesTo(child);
        double perRow = Math.pow(DIMENSION_COST, (double) dimensions(inequalities, ~bag.variables));
        cost += perRow * (POINT_COST * size(child) + size(bag)) + searchCost(child, bag);
      }
    }
    return cost;
  }

  private static long dimensions(List<Inequality> inequalities, long side) {
    return inequalities.stream()
        .map(inequality -> Lists.transform(inequality.termsOver(side), Inequality.Term::values))
        .distinct()
        .count();
  }

  private double size(Bag bag) {
    double size = 1;
    for (Factor factor : bag.factors) {
      size *= factor.size();
    }
    return bag.factors.isEmpty() ? problem.inputRows() : size;
  }
}
