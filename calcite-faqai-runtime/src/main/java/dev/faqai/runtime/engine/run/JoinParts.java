// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.run;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.FluentIterable;
import com.google.common.collect.Iterables;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.bind.Binder;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.bind.FreeVariables;
import dev.faqai.runtime.engine.bind.Problems;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.bind.Terms;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.BranchHypergraph;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Scalars;
import dev.faqai.runtime.engine.plan.Variant;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes a join apart into disjoint parts that the runtime can evaluate: each variant, on each
 * combination of its inputs' chunks, split into branches.
 */
final class JoinParts {
  private final Execution execution;
  private final QueryPlan plan;
  private final Scalars scalars;
  private final Inputs inputs;
  private final Consumer<BranchHypergraph.Choice> choices;
  private final List<Scalar> resultScalars;
  private final Map<Integer, Terms> current = new HashMap<>();
  private final Map<Integer, Terms> paddings = new HashMap<>();
  private final Map<Probe, BitSet> matches = new HashMap<>();

  JoinParts(
      Execution execution,
      QueryPlan plan,
      Scalars scalars,
      Inputs inputs,
      Consumer<BranchHypergraph.Choice> choices) {
    this.choices = choices;
    this.execution = execution;
    this.plan = plan;
    this.scalars = scalars;
    this.inputs = inputs;
    resultScalars = plan.resultScalars().toList();
  }

  /**
   * Returns the parts of the plan's join, lazily, in a list for each variant and combination of
   * chunks. Some inputs may be held at one chunk each.
   */
  Iterable<List<List<Conjunction>>> ofPlan(Map<Integer, Integer> fixedChunks) {
    return of(plan.variants(), fixedChunks, true);
  }

  private Iterable<List<List<Conjunction>>> of(
      List<Variant> variants, Map<Integer, Integer> fixedChunks, boolean forResult) {
    return FluentIterable.from(variants)
        .transformAndConcat(
            variant ->
                FluentIterable.from(inputs.combinations(variant, fixedChunks))
                    .transform(chunks -> parts(variant, withPadding(variant, chunks), forResult)));
  }

  private static Map<Integer, Integer> withPadding(Variant variant, Map<Integer, Integer> chunks) {
    Map<Integer, Integer> all = new TreeMap<>(chunks);
    Arrays.stream(Variables.list(variant.padded()))
        .forEach(input -> all.putIfAbsent(input, Chunks.PADDING));
    return all;
  }

  private List<List<Conjunction>> parts(
      Variant variant, Map<Integer, Integer> chunks, boolean forResult) {
    execution.checkCancelled();
    if (isKnownEmpty(variant, chunks)) {
      return List.of();
    }
    Map<Integer, Terms> terms = new TreeMap<>();
    chunks.forEach((input, chunk) -> terms.put(input, terms(input, chunk)));
    Scope scope = narrowByKeys(new Scope(execution, scalars, terms, choices), variant, chunks);
    return forResult
        ? split(narrow(scope, resultScalars, variant, chunks), variant, chunks, plan.aggregates())
        : split(scope, variant, chunks, List.of());
  }

  /**
   * Whether the searches done so far leave some input no row. Most variants of a long chain of
   * outer joins end here, before their conditions are looked at.
   */
  private boolean isKnownEmpty(Variant variant, Map<Integer, Integer> chunks) {
    Map<Integer, BitSet> rows = new HashMap<>();
    for (Variant.Requirement requirement : variant.requirements()) {
      Probe probe = Probe.of(requirement, chunks);
      BitSet matched = matches.get(probe);
      if (matched != null) {
        BitSet left = rows.computeIfAbsent(probe.lookup.input(), unused -> allRows(probe));
        if (requirement.matched()) {
          left.and(matched);
        } else {
          left.andNot(matched);
        }
      }
    }
    return rows.values().stream().anyMatch(BitSet::isEmpty);
  }

  private BitSet allRows(Probe probe) {
    BitSet rows = new BitSet();
    rows.set(0, inputs.rowCount(probe.lookup.input(), probe.chunk));
    return rows;
  }

  /** A hash join tests its other conditions only on rows whose keys match. */
  private Scope narrowByKeys(Scope scope, Variant variant, Map<Integer, Integer> chunks) {
    List<Conjunct> keys =
        variant.conjuncts().stream()
            .filter(
                conjunct ->
                    conjunct.formula() instanceof Formula.Equal equal
                        && equal.leaves().noneMatch(Scalar::costly))
            .toList();
    List<Scalar> tested =
        keys.isEmpty()
            ? List.of()
            : variant.conjuncts().stream()
                .flatMap(Conjunct::atoms)
                .flatMap(Formula.Atom::leaves)
                .toList();
    Variant keyJoin = new Variant(variant.inputs(), variant.padded(), keys, List.of());
    return narrow(scope, tested, keyJoin, chunks);
  }

  /** Drops the rows that are in no row of a join, where that spares some scalars a costly term. */
  private Scope narrow(
      Scope scope, List<Scalar> spared, Variant join, Map<Integer, Integer> chunks) {
    long costly =
        Scalar.inputsOf(spared.stream().filter(scope::isOutstanding).toList()) & ~join.padded();
    List<List<Conjunction>> parts = costly == 0 ? List.of() : split(scope, join, chunks, List.of());
    Scope narrowed = scope;
    for (int input : Variables.list(costly)) {
      BitSet joining = new BitSet();
      parts.forEach(branches -> addJoiningRows(branches, input, joining));
      narrowed = narrowed.narrowedTo(input, joining);
    }
    return narrowed;
  }

  /** Returns a variant's branches, in a list for each scope that has any. */
  private List<List<Conjunction>> split(
      Scope whole, Variant variant, Map<Integer, Integer> chunks, List<AggregateSpec> aggregates) {
    if (whole.rows().isEmpty()) {
      return List.of();
    }
    List<Formula.Atom> atoms =
        Stream.concat(
                variant.conjuncts().stream().flatMap(Conjunct::atoms),
                aggregates.stream().flatMap(AggregateSpec::atoms))
            .toList();
    Set<Scalar> inArithmetic =
        Stream.concat(
                atoms.stream()
                    .filter(atom -> atom instanceof Formula.Less less && !less.isDirect())
                    .flatMap(Formula.Atom::leaves),
                aggregates.stream().flatMap(AggregateSpec::leaves))
            .collect(Collectors.toSet());
    Set<Scalar> used =
        Stream.concat(atoms.stream().flatMap(Formula.Atom::leaves), inArithmetic.stream())
            .collect(Collectors.toSet());
    List<List<Conjunction>> parts = new ArrayList<>();
    for (Scope scope : whole.isolateIrregularRows(used, inArithmetic)) {
      Binder binder = new Binder(scope);
      List<Conjunction> branches = binder.split(List.of(binder.everything()), variant.conjuncts());
      for (Variant.Requirement requirement : variant.requirements()) {
        branches =
            branches.stream()
                .map(branch -> require(branch, requirement, chunks))
                .filter(branch -> !branch.isEmpty())
                .toList();
      }
      if (!branches.isEmpty()) {
        parts.add(branches);
      }
    }
    return parts;
  }

  private Conjunction require(
      Conjunction branch, Variant.Requirement requirement, Map<Integer, Integer> chunks) {
    int input = requirement.lookup().input();
    Probe probe = Probe.of(requirement, chunks);
    BitSet matched = matches.get(probe);
    if (matched == null) {
      matched = search(probe);
      matches.put(probe, matched);
    }
    return branch.withRows(
        requirement.matched()
            ? branch.rows().keep(input, matched)
            : branch.rows().drop(input, matched));
  }

  /** Finds the rows that have a match, in the Boolean semiring. */
  private BitSet search(Probe probe) {
    int input = probe.lookup.input();
    BitSet matched = new BitSet();
    int size = inputs.rowCount(input, probe.chunk);
    for (List<Conjunction> branches :
        Iterables.concat(of(probe.lookup.others(), Map.of(input, probe.chunk), false))) {
      addJoiningRows(branches, input, matched);
      if (matched.cardinality() == size) {
        break;
      }
    }
    return matched;
  }

  /** Adds to a set the rows of an input that are in some row of some branches on one scope. */
  private static void addJoiningRows(List<Conjunction> branches, int input, BitSet found) {
    FreeVariables free =
        new FreeVariables(branches.get(0).binder().scope(), Variables.of(input), List.of());
    for (Conjunction branch : branches) {
      Problems.evaluate(branch.withRows(branch.rows().drop(input, found)), free, false)
          .forEachRemaining(
              batch -> Arrays.stream(batch.tuples().column(input)).forEach(found::set));
    }
  }

  private Terms terms(int input, int index) {
    if (index == Chunks.PADDING) {
      return paddings.computeIfAbsent(
          input, unused -> new Terms(execution, scalars, Chunk.ofNulls(plan.inputs().get(input))));
    }
    Chunk chunk = inputs.chunk(input, index);
    Terms terms = current.get(input);
    if (terms == null || !terms.chunk().equals(chunk)) {
      if (terms != null) {
        terms.close();
      }
      terms = new Terms(execution, scalars, chunk);
      current.put(input, terms);
    }
    return terms;
  }

  /** Gives back the memory of the terms. */
  void close() {
    current.values().forEach(Terms::close);
    paddings.values().forEach(Terms::close);
  }

  private record Probe(Variant.Lookup lookup, int chunk) {
    static Probe of(Variant.Requirement requirement, Map<Integer, Integer> chunks) {
      return new Probe(
          requirement.lookup(), requireNonNull(chunks.get(requirement.lookup().input())));
    }
  }
}
