// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import dev.faqai.runtime.column.Variables;
import java.util.ArrayList;
import java.util.Arrays;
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
    List<List<Scalar>> classes = JoinPredicates.keyClasses(equalities);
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
      Map<Integer, List<Scalar>> terms = alikeToFirst(columns);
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

  /**
   * Returns a key on which all rows that meet agree, so that tasks need share none: a key of all
   * inputs or, in an inner join, of as many as possible. It may be of no input.
   */
  public static PartitionKey sharedIn(QueryPlan plan) {
    boolean isInner =
        plan.variants().size() == 1 && plan.lookups().isEmpty() && plan.output() != Output.PER_ROW;
    List<Map<Integer, Scalar>> columns =
        Variant.withSearched(plan.variants())
            .flatMap(variant -> realClasses(variant).stream())
            .map(keyClass -> byInput(keyClass, -1))
            .distinct()
            .filter(column -> isInner || holdsThroughout(column, plan))
            .sorted(Comparator.comparingInt(column -> -column.size()))
            .toList();
    return new PartitionKey(alikeToFirst(columns), true);
  }

  private static boolean holdsThroughout(Map<Integer, Scalar> column, QueryPlan plan) {
    return column.size() == plan.inputs().size()
        && holds(column, plan.variants(), 0)
        && plan.lookups().stream()
            .allMatch(lookup -> holds(column, lookup.others(), Variables.of(lookup.input())));
  }

  /** Whether each variant's real rows, and those that probe it, have one value. */
  private static boolean holds(Map<Integer, Scalar> column, List<Variant> variants, long probing) {
    for (Variant variant : variants) {
      long real = variant.realInputs() | probing;
      List<Scalar> terms = Arrays.stream(Variables.list(real)).mapToObj(column::get).toList();
      if ((terms.size() != 1
              && realClasses(variant).stream().noneMatch(one -> one.containsAll(terms)))
          || variant.requirements().stream()
              .anyMatch(one -> !Variables.contains(real, one.lookup().input()))) {
        return false;
      }
    }
    return true;
  }

  /** A row of NULLs is in every task, so an equality with it links nothing. */
  private static List<List<Scalar>> realClasses(Variant variant) {
    return JoinPredicates.keyClasses(
        variant
            .equalities()
            .filter(
                equal -> equal.leaves().allMatch(term -> (term.inputs() & variant.padded()) == 0))
            .toList());
  }

  /** Returns, by input, the terms of the columns that have the same inputs as the first. */
  private static Map<Integer, List<Scalar>> alikeToFirst(List<Map<Integer, Scalar>> columns) {
    Map<Integer, List<Scalar>> terms = new TreeMap<>();
    for (Map<Integer, Scalar> column : columns) {
      if (column.keySet().equals(columns.get(0).keySet())) {
        column.forEach(
            (input, term) -> terms.computeIfAbsent(input, unused -> new ArrayList<>()).add(term));
      }
    }
    return terms;
  }

  public List<Scalar> termsOf(int input) {
    return terms.getOrDefault(input, List.of());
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
    for (List<Scalar> keyClass : JoinPredicates.keyClasses(withoutCasts(variant.equalities()))) {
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
