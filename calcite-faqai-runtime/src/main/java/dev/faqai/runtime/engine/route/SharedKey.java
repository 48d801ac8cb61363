// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * Terms that are equal in all rows that meet, so that the inputs can be hashed on them.
 *
 * @param columns for each column of the key, its term in each input that has the key
 */
@API(status = API.Status.INTERNAL)
public record SharedKey(List<Map<Integer, Scalar>> columns) {
  /** Returns a key of all inputs; failing that, in an inner join, of as many as possible. */
  public static SharedKey of(QueryPlan plan) {
    List<Map<Integer, Scalar>> candidates =
        plan.variants().stream()
            .flatMap(Variant::withSearched)
            .flatMap(variant -> classes(variant).stream())
            .map(SharedKey::byInput)
            .distinct()
            .sorted(Comparator.comparingInt(column -> -column.size()))
            .toList();
    Variant first = plan.variants().get(0);
    if (plan.variants().size() == 1
        && first.requirements().isEmpty()
        && plan.output() != Output.PER_ROW) {
      return new SharedKey(
          candidates.stream()
              .filter(column -> column.keySet().equals(candidates.get(0).keySet()))
              .toList());
    }
    return new SharedKey(
        candidates.stream()
            .filter(column -> column.size() == plan.inputs().size())
            .filter(
                column -> plan.variants().stream().allMatch(variant -> holds(column, variant, 0)))
            .toList());
  }

  /** Whether a variant's real rows, and those that probe it, have one value; its lookups' too. */
  private static boolean holds(Map<Integer, Scalar> column, Variant variant, long probing) {
    long real = (variant.inputs() & ~variant.padded()) | probing;
    List<Scalar> terms = Arrays.stream(Variables.list(real)).mapToObj(column::get).toList();
    return (terms.size() == 1
            || classes(variant).stream().anyMatch(equal -> equal.containsAll(terms)))
        && variant.requirements().stream()
            .map(Variant.Requirement::lookup)
            .allMatch(
                lookup ->
                    Variables.contains(real, lookup.input())
                        && lookup.others().stream()
                            .allMatch(other -> holds(column, other, Variables.of(lookup.input()))));
  }

  /** A row of NULLs is in every task, so an equality with it links nothing. */
  private static List<Set<Scalar>> classes(Variant variant) {
    List<Set<Scalar>> classes = new ArrayList<>();
    for (Conjunct conjunct : variant.conjuncts()) {
      if (conjunct.formula() instanceof Formula.Equal equal
          && ((equal.left().inputs() | equal.right().inputs()) & variant.padded()) == 0) {
        Set<Scalar> merged = new LinkedHashSet<>(equal.leaves().toList());
        List<Set<Scalar>> touched =
            classes.stream().filter(other -> !Collections.disjoint(other, merged)).toList();
        touched.forEach(merged::addAll);
        classes.removeAll(touched);
        classes.add(merged);
      }
    }
    return classes;
  }

  private static Map<Integer, Scalar> byInput(Set<Scalar> equal) {
    Map<Integer, Scalar> column = new TreeMap<>();
    equal.forEach(term -> column.putIfAbsent(term.input(), term));
    return column;
  }

  /** The inputs that have the key, as a bit mask. */
  public long inputs() {
    return columns.stream()
        .flatMap(column -> column.values().stream())
        .mapToLong(Scalar::inputs)
        .reduce(0, (x, y) -> x | y);
  }

  public List<Scalar> termsOf(int input) {
    return columns.stream().flatMap(column -> Stream.ofNullable(column.get(input))).toList();
  }
}
