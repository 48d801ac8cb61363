// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import com.google.common.base.Suppliers;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.width.Fraction;
import dev.faqai.runtime.width.Shape;
import dev.faqai.runtime.width.Width;
import dev.faqai.runtime.width.Widths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The hypergraphs that a plan comes to, as far as that is known without the data. A run may find
 * fewer branches, or test pair by pair a comparison that could overflow.
 */
@API(status = API.Status.INTERNAL)
public final class QueryHypergraphs {
  private final QueryPlan plan;
  private final Supplier<List<BranchHypergraph>> graphs = Suppliers.memoize(this::findGraphs);
  private final Supplier<BranchHypergraph> widest = Suppliers.memoize(this::findWidest);

  private final Supplier<Shape> widestShape = Suppliers.memoize(() -> widest().shape());

  public QueryHypergraphs(QueryPlan plan) {
    this.plan = plan;
  }

  /** Whether no aggregate counts rows, so that the submodular width applies and not its # form. */
  public boolean isIdempotent() {
    return plan.output() != Output.ROWS
        && plan.aggregates().stream().allMatch(aggregate -> aggregate.function().isIdempotent());
  }

  /** How many disjoint conjunctions are evaluated. */
  public int branchCount() {
    return graphs.get().size();
  }

  public BranchHypergraph widest() {
    return widest.get();
  }

  /** The width by which the plan is costed. */
  public Width exponent() {
    return exponent(widestShape.get());
  }

  /** The widths of the widest branch, by the names that EXPLAIN shows. */
  public Map<String, String> widths() {
    Widths widths = Widths.of(widestShape.get());
    Map<String, String> named = new LinkedHashMap<>();
    named.put("faqw", widths.faqw().toString());
    named.put("relaxedFaqw", widths.relaxedFaqw().toString());
    named.put("relaxedSharpSubw", widths.relaxedSharpSubw().toString());
    if (isIdempotent()) {
      named.put("relaxedSubw", widths.relaxedSubw().toString());
    }
    return named;
  }

  private Width exponent(Shape shape) {
    return isIdempotent() ? Widths.of(shape).relaxedSubw() : Widths.of(shape).relaxedSharpSubw();
  }

  private BranchHypergraph findWidest() {
    Map<Shape, BranchHypergraph> distinct = new LinkedHashMap<>();
    BinaryOperator<BranchHypergraph> mostOrdered =
        BinaryOperator.maxBy(Comparator.comparingInt(one -> one.predicates().orderings().size()));
    graphs.get().forEach(graph -> distinct.merge(graph.shape(), graph, mostOrdered));
    return Collections.max(
            distinct.entrySet(),
            Comparator.<Map.Entry<Shape, BranchHypergraph>, Fraction>comparing(
                    entry -> exponent(entry.getKey()).value())
                .thenComparing(entry -> entry.getValue().predicates().orderings().size()))
        .getValue();
  }

  private List<BranchHypergraph> findGraphs() {
    Set<JoinPredicates> guards = new LinkedHashSet<>(List.of(JoinPredicates.NONE));
    for (AggregateSpec aggregate : plan.aggregates()) {
      List<Sketch> filtered =
          Branch.split(List.of(Sketch.EMPTY), aggregate.filter(), conjunct -> true);
      for (AggregateSpec.Piece piece :
          Objects.requireNonNullElse(
              aggregate.pieces(), List.of(new AggregateSpec.Piece(Formula.TRUE, List.of())))) {
        Objects.requireNonNullElse(Branch.split(filtered, piece.guard(), true), filtered)
            .forEach(sketch -> guards.add(sketch.predicates));
      }
    }
    long byRow =
        plan.output() == Output.GROUPS
            ? 0
            : plan.output() == Output.PER_ROW ? 1 : plan.listedInputs();
    List<Scalar> free =
        Stream.concat(
                plan.keys().stream(),
                plan.aggregates().stream()
                    .filter(aggregate -> aggregate.pieces() == null)
                    .flatMap(aggregate -> aggregate.arguments().stream()))
            .toList();
    List<BranchHypergraph> found = new ArrayList<>();
    for (Variant variant : plan.variants()) {
      for (JoinPredicates predicates : branches(variant)) {
        guards.stream()
            .map(predicates::with)
            .filter(both -> !both.isContradictory())
            .forEach(
                both ->
                    found.add(
                        BranchHypergraph.of(variant.inputs(), both, byRow, free, free::contains)));
      }
    }
    for (Variant.Lookup lookup : plan.lookups()) {
      long probing = Variables.of(lookup.input());
      for (Variant other : lookup.others()) {
        for (JoinPredicates predicates : branches(other)) {
          found.add(
              BranchHypergraph.of(
                  other.inputs() | probing, predicates, probing, List.of(), term -> false));
        }
      }
    }
    return found.isEmpty()
        ? List.of(
            BranchHypergraph.of(
                plan.variants().get(0).inputs(), JoinPredicates.NONE, 0, List.of(), term -> false))
        : found;
  }

  private static List<JoinPredicates> branches(Variant variant) {
    return Branch.split(List.of(Sketch.EMPTY), variant.conjuncts(), conjunct -> true).stream()
        .map(Sketch::predicates)
        .filter(
            predicates ->
                predicates.orderings().stream()
                    .flatMap(ordering -> ordering.less().leaves())
                    .noneMatch(leaf -> (leaf.inputs() & variant.padded()) != 0 && !leaf.canFail()))
        .distinct()
        .toList();
  }

  /** A branch that knows of the atoms on single inputs only whether they contradict each other. */
  private record Sketch(JoinPredicates predicates, Map<Formula.Atom, Boolean> selections)
      implements Branch<Sketch> {
    static final Sketch EMPTY = new Sketch(JoinPredicates.NONE, Map.of());

    @Override
    public List<Sketch> and(Formula.Atom atom, boolean holds) {
      if (atom instanceof Formula.Selection) {
        Map<Formula.Atom, Boolean> more = new HashMap<>(selections);
        return Objects.equals(more.put(atom, holds), !holds)
            ? List.of()
            : List.of(new Sketch(predicates, more));
      }
      JoinPredicates more =
          atom instanceof Formula.Less less
              ? predicates.with(new JoinPredicates.Ordering(less, holds))
              : predicates.with((Formula.Equal) atom);
      return more.isContradictory() ? List.of() : List.of(new Sketch(more, selections));
    }

    @Override
    public Sketch andTest(Scalar test) {
      return new Sketch(predicates.withTest(test), selections);
    }
  }
}
