// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.width.Decomposition;
import dev.faqai.runtime.width.Shape;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apiguardian.api.API;

/**
 * The hypergraph of one branch: what the planner costs, and what a run fills with data. Input
 * {@code i} has variable {@code i}, for its row. The keys come next, and the groups' variables last
 * of all.
 *
 * @param keys by variable, the terms that are equal to it
 * @param groups by input, the scalars that its group variable tells apart
 * @param free the rows that are told apart, and the keys that rows or groups determine
 */
@API(status = API.Status.INTERNAL)
public record BranchHypergraph(
    long inputs,
    JoinPredicates predicates,
    SortedMap<Integer, List<Scalar>> keys,
    SortedMap<Integer, List<Scalar>> groups,
    long free) {
  /**
   * The result tells apart the rows of the inputs {@code byRow}, and the values of {@code grouped}.
   */
  public static BranchHypergraph of(
      long inputs,
      JoinPredicates predicates,
      long byRow,
      List<Scalar> grouped,
      Predicate<Scalar> isDetermined) {
    SortedMap<Integer, List<Scalar>> keys = new TreeMap<>();
    long free = byRow & inputs;
    for (List<Scalar> keyClass : predicates.keyClasses()) {
      int variable = Long.SIZE - Long.numberOfLeadingZeros(inputs) + keys.size();
      keys.put(variable, keyClass);
      // A key that the free variables determine may as well be free, which can lower the width.
      if (keyClass.stream()
          .anyMatch(term -> (term.inputs() & byRow) != 0 || isDetermined.test(term))) {
        free |= Variables.of(variable);
      }
    }
    SortedMap<Integer, List<Scalar>> groups = new TreeMap<>();
    for (int input : Variables.list(Scalar.inputsOf(grouped) & inputs & ~byRow)) {
      groups.put(
          input, grouped.stream().filter(one -> Variables.contains(one.inputs(), input)).toList());
    }
    return new BranchHypergraph(inputs, predicates, keys, groups, free);
  }

  /** It depends on no predicate, so that all branches can share the groups' codes. */
  public static int groupVariable(SortedMap<Integer, ?> groups, int input) {
    return Variables.LIMIT - groups.tailMap(input).size();
  }

  /** A test that can throw waits for a whole row of the join, so that it raises no new error. */
  public long variablesOf(Scalar test) {
    return test.canFail() ? inputs : test.inputs();
  }

  /** Returns what a key's or a group's variable stands for, and nothing for a row's. */
  public List<Scalar> scalarsOf(int variable) {
    return groups.keySet().stream()
        .filter(input -> groupVariable(groups, input) == variable)
        .findAny()
        .map(this::beyondKeys)
        .orElse(keys.getOrDefault(variable, List.of()));
  }

  private List<Scalar> beyondKeys(int input) {
    return groups.getOrDefault(input, List.of()).stream()
        .filter(scalar -> keys.values().stream().noneMatch(key -> key.contains(scalar)))
        .toList();
  }

  public Shape shape() {
    Map<Integer, Long> edges = new TreeMap<>();
    long allFree = free;
    for (int input : Variables.list(inputs)) {
      long group = beyondKeys(input).isEmpty() ? 0 : Variables.of(groupVariable(groups, input));
      edges.put(input, Variables.of(input) | group);
      allFree |= group;
    }
    keys.forEach(
        (variable, terms) ->
            terms.forEach(
                term -> edges.merge(term.input(), Variables.of(variable), (x, y) -> x | y)));
    return new Shape(
        List.copyOf(edges.values()),
        predicates.essentialOrderings().stream()
            .map(ordering -> ordering.less().asWritten().inputs())
            .distinct()
            .toList(),
        predicates.tests().stream().map(this::variablesOf).distinct().toList(),
        allFree);
  }

  /** A decomposition that a run chose for a part of the branch. */
  public record Choice(BranchHypergraph hypergraph, Decomposition decomposition) {}
}
