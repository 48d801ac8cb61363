// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.exec.Memory;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Splits a problem by degree until each part has a cheap decomposition. {@code docs/algorithm.md}
 * gives the argument that this reaches the relaxed #-submodular width.
 *
 * <p>It first cuts off {@link HeavyHitters}, which takes only passes over the inputs. Where that is
 * not enough, it joins {@link KeyTables} two at a time, cheapest first, and cuts instead where a
 * join would be much larger than even degrees would make it. Any cut is right, however badly
 * chosen: it partitions an input, and the answer is linear in each input.
 */
final class Splitter {
  /**
   * The passes over its inputs that a part gets if it is only just not cheap; dearer parts get more
   * in proportion. Reading a tuple here takes about a tenth of the time of evaluating one of a bag.
   */
  private static final int PASSES = 8;

  /** A split factor of 0 asks for splits that cannot pay, as tests do; this bounds their effort. */
  private static final int FORCED_TUPLES = 100_000;

  private static final double FORCED_TOLERANCE = 1.05;

  private final Execution execution;
  private final Candidates candidates;
  private final int splitFactor;

  /**
   * How many times the average a degree must be to count as heavy. It grows without bound but more
   * slowly than any power of the input, so that both it and the number of parts are N^o(1).
   */
  private final double tolerance;

  private Splitter(Execution execution, Problem problem) {
    this.execution = execution;
    candidates = new Candidates(Planner.shape(problem));
    splitFactor = execution.tuning().splitFactor();
    int log2Rows = Long.SIZE - Long.numberOfLeadingZeros(problem.inputRows());
    tolerance = splitFactor == 0 ? FORCED_TOLERANCE : Math.pow(2, Math.sqrt(log2Rows) / 3);
  }

  static Plan plan(Execution execution, Problem problem) {
    return new Splitter(execution, problem).plan(problem);
  }

  private Plan plan(Problem problem) {
    BagSizes sizes = new BagSizes(execution, problem, candidates.shape());
    PartPlan unbeatable = candidates.wholeJoinIfUnbeatable(sizes);
    if (unbeatable != null) {
      return new Plan(List.of(unbeatable), 0);
    }
    PartPlan whole = candidates.cheapest(sizes, Map.of());
    Plan unsplit = new Plan(List.of(whole), 0);
    if (!candidates.offerChoice() || isCheap(whole, sizes)) {
      return unsplit;
    }
    try (Memory.Hold hold = execution.memory().hold("splitting by degree", 0)) {
      SplitBudget budget = share(whole, SplitBudget.unlimited(execution, hold));
      BagSizes reduced = affordsCut(problem, budget) ? reduce(problem, sizes, budget) : sizes;
      List<PartPlan> parts = reduced == null ? List.of() : cutHubs(reduced, Set.of(), budget);
      return new Plan(parts, budget.bytesKept());
    } catch (FaqAiException e) {
      // Splitting only saves time, and the unsplit bags can be taken a batch at a time.
      if (e.kind() == FaqAiException.Kind.MEMORY) {
        return unsplit;
      }
      throw e;
    }
  }

  /** Step 1: cuts each key once into its hubs and the rest. */
  private List<PartPlan> cutHubs(BagSizes sizes, Set<Long> used, SplitBudget inherited) {
    PartPlan whole = cheapest(sizes, Map.of(), inherited);
    SplitBudget budget = share(whole, inherited);
    Problem problem = sizes.problem();
    if (isCheap(whole, sizes) || !affordsCut(problem, budget)) {
      return List.of(whole);
    }
    long bytesBefore = budget.bytesKept();
    HeavyLightSplit cut = HeavyHitters.find(execution, sizes, whole.decomposition(), used, budget);
    if (cut == null) {
      KeyTables tables = KeyTables.of(execution, problem, candidates.joinedBags());
      return keepOnly(joinTables(sizes, tables, budget), sizes, bytesBefore, budget);
    }
    execution.counters().countKernel("split on hubs");
    Set<Long> nowUsed = new HashSet<>(used);
    nowUsed.add(cut.key());
    List<PartPlan> parts = new ArrayList<>();
    for (boolean heavy : new boolean[] {true, false}) {
      BagSizes side = reduce(cut.side(execution, problem, heavy, budget), sizes, budget);
      if (side != null) {
        parts.addAll(cutHubs(side, nowUsed, budget));
      }
    }
    return keepOnly(cheaper(whole, parts), sizes, bytesBefore, budget);
  }

  /** Step 2: joins tables while that is cheap beside evaluating the part, or until it must cut. */
  private List<PartPlan> joinTables(BagSizes sizes, KeyTables tables, SplitBudget inherited) {
    SplitBudget budget = inherited;
    while (true) {
      PartPlan whole = cheapest(sizes, tables.tables(), budget);
      budget = share(whole, budget);
      boolean proceed = !isCheap(whole, sizes) && tables.tidy(budget);
      if (tables.isEmpty()) {
        return List.of();
      }
      whole = cheapest(sizes, tables.tables(), budget);
      budget = share(whole, budget);
      KeyTables.Pair pair =
          proceed && !isCheap(whole, sizes)
              ? tables.cheapestViolation(Math.pow(tolerance, 3), budget)
              : null;
      if (pair == null || !budget.affords(pair.evenSize(), pair.variables())) {
        return List.of(whole);
      }
      budget.spend((long) pair.left().size() + pair.right().size());
      PairJoin join = new PairJoin(execution, pair.left(), pair.right());
      long size = join.size();
      if ((double) size > tolerance * tolerance * pair.evenSize()) {
        double heavyDegree = tolerance * pair.right().size() / pair.keyCount();
        HeavyLightSplit cut =
            join.cut((leftDegree, rightDegree) -> (double) rightDegree > heavyDegree);
        return affordsCut(sizes.problem(), budget)
            ? cheaper(whole, cutTables(sizes, tables, cut, budget))
            : List.of(whole);
      }
      if (!budget.affords((double) size, pair.variables())) {
        return List.of(whole);
      }
      execution.counters().countKernel("key table");
      budget.spend(size);
      tables.store(pair, join.build(), budget);
    }
  }

  /** Step 3: goes on with either side of a cut. */
  private List<PartPlan> cutTables(
      BagSizes sizes, KeyTables tables, HeavyLightSplit cut, SplitBudget budget) {
    Problem problem = sizes.problem();
    boolean disjoint =
        problem.factors().stream().anyMatch(factor -> cut.divides(factor.variables()));
    execution.counters().countKernel(disjoint ? "split by degree" : "overlapping split by degree");
    List<PartPlan> parts = new ArrayList<>();
    for (boolean heavy : new boolean[] {true, false}) {
      long bytesBefore = budget.bytesKept();
      BagSizes side =
          disjoint ? reduce(cut.side(execution, problem, heavy, budget), sizes, budget) : sizes;
      if (side != null) {
        KeyTables sideTables = tables.side(cut, heavy, budget);
        newFactors(side.problem(), problem).forEach(sideTables::restrictTo);
        parts.addAll(keepOnly(joinTables(side, sideTables, budget), sizes, bytesBefore, budget));
      }
    }
    return parts;
  }

  /** Drops rows with no partner, and returns a counter of what is left; null if nothing is. */
  private @Nullable BagSizes reduce(Problem problem, BagSizes parent, SplitBudget budget) {
    Problem reduced = Semijoins.reduce(execution, problem, budget);
    if (reduced.hasEmptyFactor()) {
      return null;
    }
    List<Factor> changed = newFactors(reduced, parent.problem());
    changed.forEach(factor -> budget.keep(factor.tuples()));
    return changed.isEmpty() ? parent : new BagSizes(execution, reduced, candidates.shape());
  }

  private static List<Factor> newFactors(Problem problem, Problem ancestor) {
    return problem.factors().stream()
        .filter(factor -> !ancestor.factors().contains(factor))
        .toList();
  }

  /** Returns the parts, having released all memory taken since but for theirs. */
  private static List<PartPlan> keepOnly(
      List<PartPlan> parts, BagSizes parent, long bytesBefore, SplitBudget budget) {
    long bytes = bytesBefore;
    for (PartPlan part : parts) {
      bytes += part.guards().stream().mapToLong(Tuples::bytes).sum();
      bytes += newFactors(part.problem(), parent.problem()).stream().mapToLong(Factor::bytes).sum();
    }
    budget.releaseDownTo(bytes);
    return parts;
  }

  private PartPlan cheapest(BagSizes sizes, Map<Long, Tuples> tables, SplitBudget budget) {
    long before = sizes.work();
    PartPlan plan = candidates.cheapest(sizes, tables);
    budget.spendUncounted(sizes.work() - before);
    return plan;
  }

  /** Whether a plan is near the size of its inputs, or of a bag that no split avoids. */
  private boolean isCheap(PartPlan plan, BagSizes sizes) {
    return plan.tuples() <= (double) splitFactor * (double) plan.problem().inputRows()
        || plan.tuples() <= splitFactor * candidates.floor(sizes);
  }

  private SplitBudget share(PartPlan plan, SplitBudget inherited) {
    return inherited.atMost(
        splitFactor == 0 ? FORCED_TUPLES : PASSES * plan.tuples() / splitFactor);
  }

  private static boolean affordsCut(Problem problem, SplitBudget budget) {
    long widest = problem.widestFirst(-1).get(0).variables();
    return budget.affords((double) problem.inputRows(), widest);
  }

  /** Undoes a split that did not pay. */
  private List<PartPlan> cheaper(PartPlan whole, List<PartPlan> parts) {
    return splitFactor == 0 || cost(parts) < cost(List.of(whole)) ? parts : List.of(whole);
  }

  private static double cost(List<PartPlan> parts) {
    return parts.stream()
        .mapToDouble(part -> part.tuples() + (double) part.problem().inputRows())
        .sum();
  }
}
