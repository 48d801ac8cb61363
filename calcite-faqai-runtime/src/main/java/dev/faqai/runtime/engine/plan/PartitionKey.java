// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Terms by which some inputs can be hashed, so that a join which equates them need only combine
 * rows of the same partition.
 *
 * @param terms by input, its term for each column of the key
 * @param nullsMatch whether a row with a NULL in the key may join
 */
@API(status = API.Status.INTERNAL)
public record PartitionKey(Map<Integer, List<Scalar>> terms, boolean nullsMatch) {
  /** Returns keys of two or more of some inputs, the widest first. No input has two. */
  public static List<PartitionKey> of(QueryPlan plan, long inputs) {
    List<Formula.Equal> equalities = withoutCasts(plan.conjuncts().flatMap(Conjunct::equalities));
    List<List<Scalar>> classes = classes(equalities);
    List<PartitionKey> keys = new ArrayList<>();
    long rest = inputs;
    for (; ; ) {
      long among = rest;
      List<Map<Integer, Scalar>> columns =
          classes.stream()
              .map(keyClass -> byInput(keyClass, among))
              .filter(column -> column.size() > 1)
              .sorted(Comparator.comparingInt(column -> -column.size()))
              .toList();
      if (columns.isEmpty()) {
        return keys;
      }
      Map<Integer, List<Scalar>> terms = new TreeMap<>();
      for (Map<Integer, Scalar> column : columns) {
        if (column.keySet().equals(columns.get(0).keySet())) {
          column.forEach(
              (input, term) -> terms.computeIfAbsent(input, unused -> new ArrayList<>()).add(term));
        }
      }
      boolean nullsMatch =
          equalities.stream()
              .filter(Formula.Equal::nullsMatch)
              .flatMap(Formula.Equal::leaves)
              .anyMatch(term -> terms.getOrDefault(term.input(), List.of()).contains(term));
      PartitionKey key = new PartitionKey(terms, nullsMatch);
      keys.add(key);
      rest &= ~key.inputs();
    }
  }

  /** A cast that only widens an integer must not make two keys of one. */
  private static List<Formula.Equal> withoutCasts(Stream<Formula.Equal> equalities) {
    return equalities
        .map(
            equality ->
                new Formula.Equal(
                    withoutCast(equality.left()),
                    withoutCast(equality.right()),
                    equality.nullsMatch(),
                    null))
        .toList();
  }

  private static Scalar withoutCast(Scalar term) {
    return term.shortcut() instanceof Scalar.Offset offset && offset.delta() == 0 && !term.canFail()
        ? withoutCast(offset.base())
        : term;
  }

  private static List<List<Scalar>> classes(List<Formula.Equal> equalities) {
    return new JoinPredicates(equalities, List.of(), List.of()).keyClasses();
  }

  private static Map<Integer, Scalar> byInput(List<Scalar> keyClass, long inputs) {
    Map<Integer, Scalar> column = new TreeMap<>();
    keyClass.stream()
        .filter(term -> (term.inputs() & inputs) != 0)
        .forEach(term -> column.putIfAbsent(term.input(), term));
    return column;
  }

  /** The inputs that have the key, as a bit mask. */
  public long inputs() {
    return terms.keySet().stream().mapToLong(Variables::of).sum();
  }

  /** Returns the sets of inputs, as bit masks, that have the same key in each row of a variant. */
  public Collection<Long> tiedIn(Variant variant) {
    Map<Scalar, Scalar> leaders = new HashMap<>();
    for (List<Scalar> keyClass : classes(withoutCasts(variant.equalities()))) {
      keyClass.forEach(term -> leaders.put(term, keyClass.get(0)));
    }
    Map<List<Scalar>, Long> tied = new HashMap<>();
    terms.forEach(
        (input, own) ->
            tied.merge(
                own.stream().map(term -> leaders.getOrDefault(term, term)).toList(),
                Variables.of(input),
                Long::sum));
    return tied.values();
  }
}
