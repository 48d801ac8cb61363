// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * What one conjunction demands between inputs: the skeleton's keys, the ligaments, and the tests
 * that nothing is known about.
 */
@API(status = API.Status.INTERNAL)
public record JoinPredicates(
    List<Formula.Equal> equalities, List<Ordering> orderings, List<Scalar> tests) {
  public static final JoinPredicates NONE = new JoinPredicates(List.of(), List.of(), List.of());

  public JoinPredicates with(Formula.Equal equality) {
    return new JoinPredicates(append(equalities, equality), orderings, tests);
  }

  public JoinPredicates with(Ordering ordering) {
    return new JoinPredicates(equalities, append(orderings, ordering), tests);
  }

  public JoinPredicates withTest(Scalar test) {
    return new JoinPredicates(equalities, orderings, append(tests, test));
  }

  public JoinPredicates with(JoinPredicates other) {
    return new JoinPredicates(
        union(equalities, other.equalities),
        union(orderings, other.orderings),
        union(tests, other.tests));
  }

  private static <T> List<T> append(List<T> list, T element) {
    return union(list, List.of(element));
  }

  private static <T> List<T> union(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).distinct().toList();
  }

  /** The terms that must be equal, in classes: the join's key variables. */
  public List<List<Scalar>> keyClasses() {
    return keyClasses(equalities);
  }

  static List<List<Scalar>> keyClasses(List<Formula.Equal> equalities) {
    List<Set<Scalar>> classes = new ArrayList<>();
    for (Formula.Equal equality : equalities) {
      Set<Scalar> merged = new TreeSet<>(Comparator.comparingInt(Scalar::id));
      merged.add(equality.left());
      merged.add(equality.right());
      classes.removeIf(
          other -> {
            boolean meets = other.contains(equality.left()) || other.contains(equality.right());
            merged.addAll(meets ? other : Set.of());
            return meets;
          });
      classes.add(merged);
    }
    return classes.stream().map(List::copyOf).toList();
  }

  /** Whether no row can satisfy the orderings. False means only that this is not evident. */
  public boolean isContradictory() {
    return orderings.stream()
        .anyMatch(ordering -> implies(orderings, new Ordering(ordering.less, !ordering.holds)));
  }

  /** The orderings without those that the others imply, which would only raise the width. */
  public List<Ordering> essentialOrderings() {
    List<Ordering> kept = new ArrayList<>(orderings);
    for (Ordering ordering : orderings) {
      int position = kept.indexOf(ordering);
      kept.remove(position);
      if (!implies(kept, ordering)) {
        kept.add(position, ordering);
      }
    }
    return kept;
  }

  /** Follows premises and exact equalities upwards from the conclusion's lower side. */
  private boolean implies(List<Ordering> premises, Ordering conclusion) {
    List<Step> steps = new ArrayList<>(premises.stream().map(Ordering::step).toList());
    for (Formula.Equal equality : equalities) {
      if (!equality.left().type().isFloating()) {
        steps.add(new Step(Arithmetic.of(equality.left()), Arithmetic.of(equality.right()), false));
        steps.add(new Step(Arithmetic.of(equality.right()), Arithmetic.of(equality.left()), false));
      }
    }
    Step goal = conclusion.step();
    Map<Arithmetic, Boolean> strictlyAbove = new HashMap<>(Map.of(goal.lower, false));
    for (boolean grown = true; grown; ) {
      grown = false;
      for (Step step : steps) {
        Boolean from = strictlyAbove.get(step.lower);
        Boolean to = strictlyAbove.get(step.upper);
        if (from != null && (to == null || (!to && (from || step.strict)))) {
          strictlyAbove.put(step.upper, from || step.strict);
          grown = true;
        }
      }
    }
    Boolean reached = strictlyAbove.get(goal.upper);
    return reached != null && (reached || !goal.strict);
  }

  /** A comparison holds, or fails although neither side is NULL or NaN. */
  public record Ordering(Formula.Less less, boolean holds) {
    private Step step() {
      return holds
          ? new Step(less.left(), less.right(), less.strict())
          : new Step(less.right(), less.left(), !less.strict());
    }
  }

  private record Step(Arithmetic lower, Arithmetic upper, boolean strict) {}
}
