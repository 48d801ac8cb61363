// SPDX-License-Identifier: Apache-2.0
package dev.faqai.execute;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.FluentIterable;
import com.google.common.collect.Iterables;
import dev.faqai.bind.Binder;
import dev.faqai.bind.Conjunction;
import dev.faqai.bind.FreeVariables;
import dev.faqai.bind.Problems;
import dev.faqai.bind.Scope;
import dev.faqai.bind.Terms;
import dev.faqai.load.Chunk;
import dev.faqai.plan.Conjunct;
import dev.faqai.plan.Formula;
import dev.faqai.plan.Measure;
import dev.faqai.plan.QueryPlan;
import dev.faqai.plan.Scalar;
import dev.faqai.plan.Scalars;
import dev.faqai.plan.Variant;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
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
  private final Map<Integer, Terms> current = new HashMap<>();
  private final Map<Integer, Terms> paddings = new HashMap<>();
  private final Map<Probe, BitSet> matches = new HashMap<>();

  JoinParts(Execution execution, QueryPlan plan, Scalars scalars, Inputs inputs) {
    this.execution = execution;
    this.plan = plan;
    this.scalars = scalars;
    this.inputs = inputs;
  }

  /**
   * Returns the parts of the plan's join, lazily, in a list for each variant and combination of
   * chunks. Some inputs may be held at one chunk each.
   */
  Iterable<List<List<Conjunction>>> ofPlan(Map<Integer, Integer> fixedChunks) {
    return of(plan.variants(), fixedChunks, plan.measures());
  }

  private Iterable<List<List<Conjunction>>> of(
      List<Variant> variants, Map<Integer, Integer> fixedChunks, List<Measure> measures) {
    return FluentIterable.from(variants)
        .transformAndConcat(
            variant ->
                FluentIterable.from(inputs.combinations(variant, fixedChunks))
                    .transform(chunks -> parts(variant, withPadding(variant, chunks), measures)));
  }

  private static Map<Integer, Integer> withPadding(Variant variant, Map<Integer, Integer> chunks) {
    Map<Integer, Integer> all = new TreeMap<>(chunks);
    Arrays.stream(Variables.list(variant.padded()))
        .forEach(input -> all.putIfAbsent(input, Chunks.PADDING));
    return all;
  }

  private List<List<Conjunction>> parts(
      Variant variant, Map<Integer, Integer> chunks, List<Measure> measures) {
    execution.checkCancelled();
    Map<Integer, Terms> terms = new TreeMap<>();
    chunks.forEach((input, chunk) -> terms.put(input, terms(input, chunk)));
    List<Formula.Atom> atoms =
        Stream.concat(
                variant.conjuncts().stream().flatMap(Conjunct::atoms),
                measures.stream().flatMap(Measure::atoms))
            .toList();
    Set<Scalar> inArithmetic =
        Stream.concat(
                atoms.stream()
                    .filter(atom -> atom instanceof Formula.Less less && !less.isDirect())
                    .flatMap(Formula.Atom::leaves),
                measures.stream().flatMap(Measure::leaves))
            .collect(Collectors.toSet());
    Set<Scalar> used =
        Stream.concat(atoms.stream().flatMap(Formula.Atom::leaves), inArithmetic.stream())
            .collect(Collectors.toSet());
    List<List<Conjunction>> parts = new ArrayList<>();
    for (Scope scope :
        new Scope(execution, scalars, terms).isolateIrregularRows(used, inArithmetic)) {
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
    Probe probe = new Probe(requirement.lookup(), requireNonNull(chunks.get(input)));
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
    for (List<Conjunction> branches :
        Iterables.concat(of(probe.lookup.others(), Map.of(input, probe.chunk), List.of()))) {
      FreeVariables free =
          new FreeVariables(branches.get(0).binder().scope(), Variables.of(input), List.of());
      for (Conjunction branch : branches) {
        Problems.evaluate(branch.withRows(branch.rows().drop(input, matched)), free, false)
            .forEachRemaining(
                batch -> Arrays.stream(batch.tuples().column(input)).forEach(matched::set));
      }
    }
    return matched;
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

  private record Probe(Variant.Lookup lookup, int chunk) {}
}
