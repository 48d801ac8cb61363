// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A conjunction of atoms and their negations. Any condition splits into branches that are disjoint,
 * so that their aggregates add up with no subtraction.
 *
 * @param <B> the implementing type
 */
@API(status = API.Status.INTERNAL)
public interface Branch<B extends Branch<B>> {
  /** Past this many branches, a condition is tested on the pairs that the others let through. */
  int LIMIT = 64;

  /** Returns the disjoint parts of this branch in which an atom holds, or does not. */
  List<B> and(Formula.Atom atom, boolean holds);

  B andTest(Scalar test);

  /** Returns one branch for a disjunction if there is such a form; by default there is none. */
  default @Nullable B andEither(Formula.Or disjunction) {
    return null;
  }

  /**
   * Splits branches by some conditions. Those that are not usable, and those that would exceed the
   * limit, become tests in the order given.
   */
  static <B extends Branch<B>> List<B> split(
      List<B> start, List<Conjunct> conjuncts, Predicate<Conjunct> usable) {
    List<B> branches = start;
    Set<Conjunct> tested = new HashSet<>(conjuncts);
    // Short formulas first: they rule out branches of the long ones.
    for (Conjunct conjunct :
        conjuncts.stream().sorted(Comparator.comparingLong(c -> c.atoms().count())).toList()) {
      Formula formula = conjunct.formula();
      List<B> finer =
          formula == null || branches.isEmpty() || !usable.test(conjunct)
              ? null
              : split(branches, formula, true);
      if (finer != null) {
        branches = finer;
        tested.remove(conjunct);
      }
    }
    for (Conjunct conjunct : conjuncts) {
      if (tested.contains(conjunct)) {
        branches = branches.stream().map(branch -> branch.andTest(conjunct.asWritten())).toList();
      }
    }
    return branches;
  }

  /** Returns the parts of some branches where a formula holds or does not, or null if too many. */
  static <B extends Branch<B>> @Nullable List<B> split(
      List<B> branches, Formula formula, boolean holds) {
    List<B> result;
    if (branches.isEmpty()) {
      return branches;
    } else if (formula instanceof Formula.Not not) {
      return split(branches, not.operand(), !holds);
    } else if (formula instanceof Formula.Equal equal && !holds) {
      return split(branches, requireNonNull(equal.negation()), true);
    } else if (formula instanceof Formula.Atom atom) {
      result = branches.stream().flatMap(branch -> branch.and(atom, holds).stream()).toList();
    } else if (formula instanceof Formula.And and) {
      result = holds ? all(branches, and.operands(), true) : first(branches, and.operands(), false);
    } else {
      Formula.Or or = (Formula.Or) formula;
      List<B> merged =
          holds
              ? branches.stream()
                  .map(branch -> branch.andEither(or))
                  .filter(Objects::nonNull)
                  .toList()
              : List.of();
      result =
          merged.size() == branches.size()
              ? merged
              : holds ? first(branches, or.operands(), true) : all(branches, or.operands(), false);
    }
    return result == null || result.size() > LIMIT ? null : result;
  }

  private static <B extends Branch<B>> @Nullable List<B> all(
      List<B> branches, List<Formula> operands, boolean holds) {
    List<B> result = branches;
    for (int i = 0; i < operands.size() && result != null; i++) {
      result = split(result, operands.get(i), holds);
    }
    return result;
  }

  /** Tells apart which operand is the first to hold. Those that are cheap to negate go first. */
  private static <B extends Branch<B>> @Nullable List<B> first(
      List<B> branches, List<Formula> operands, boolean holds) {
    ToLongFunction<Formula.Atom> cost =
        atom -> atom instanceof Formula.Selection ? 0 : atom instanceof Formula.Less ? 1 : 2;
    List<Formula> ordered = new ArrayList<>(operands);
    ordered.sort(Comparator.comparingLong(operand -> operand.atoms().mapToLong(cost).sum()));
    List<B> result = new ArrayList<>();
    List<B> rest = branches;
    for (int i = 0; i < ordered.size(); i++) {
      List<B> found = rest == null ? null : split(rest, ordered.get(i), holds);
      if (rest == null || found == null || result.size() > LIMIT) {
        return null;
      }
      result.addAll(found);
      rest = i == ordered.size() - 1 ? rest : split(rest, ordered.get(i), !holds);
    }
    return result;
  }
}
