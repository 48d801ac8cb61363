// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.explain.Explanation;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.BranchHypergraph;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.JoinPredicates;
import dev.faqai.runtime.engine.plan.QueryHypergraphs;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.width.Decomposition;
import dev.faqai.runtime.width.Decompositions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rex.RexNode;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Describes a translated operator for people. */
@API(status = API.Status.INTERNAL)
public final class Descriptions {
  private final Translation translation;
  private final BranchHypergraph graph;

  private Descriptions(Translation translation, BranchHypergraph graph) {
    this.translation = translation;
    this.graph = graph;
  }

  public static Explanation.Operator of(
      Translation translation, Explanation.@Nullable Analysis analysis) {
    Descriptions descriptions = new Descriptions(translation, translation.hypergraphs().widest());
    QueryHypergraphs hypergraphs = translation.hypergraphs();
    return new Explanation.Operator(
        descriptions.output(),
        translation.names().inputs(),
        hypergraphs.widths(),
        hypergraphs.exponent().toString(),
        hypergraphs.branchCount(),
        descriptions.bags(narrowest(descriptions.graph)),
        descriptions.pairwise(),
        analysis);
  }

  public static List<Explanation.Bag> bags(
      Translation translation, BranchHypergraph.Choice choice) {
    return new Descriptions(translation, choice.hypergraph()).bags(choice.decomposition());
  }

  /** Returns the bags for EXPLAIN: {@code #i} is a row of input i, and {@code $i} a field. */
  public static String bagsOf(Translation translation) {
    BranchHypergraph graph = translation.hypergraphs().widest();
    List<RexNode> expressions = translation.expressions();
    StringJoiner bags = new StringJoiner(", ");
    for (long bag : narrowest(graph).bags()) {
      StringJoiner variables = new StringJoiner(", ", "{", "}");
      for (int variable : Variables.list(bag)) {
        List<Scalar> terms = graph.scalarsOf(variable);
        variables.add(
            terms.isEmpty() ? "#" + variable : expressions.get(terms.get(0).id()).toString());
      }
      bags.add(variables.toString());
    }
    return bags.toString();
  }

  private static Decomposition narrowest(BranchHypergraph graph) {
    return Decompositions.of(graph.shape()).all().get(0);
  }

  private String output() {
    QueryPlan plan = translation.plan();
    String keys = plan.keys().stream().map(translation::text).collect(Collectors.joining(", "));
    String aggregates =
        plan.aggregates().stream().map(AggregateSpec::name).collect(Collectors.joining(", "));
    return switch (plan.output()) {
      case ROWS -> "the rows of the join";
      case PER_ROW -> aggregates + " for each row of " + translation.names().inputs().get(0);
      case GROUPS ->
          aggregates.isEmpty()
              ? "the distinct values of " + keys
              : keys.isEmpty() ? aggregates : aggregates + " for each " + keys;
    };
  }

  private List<Explanation.Bag> bags(Decomposition decomposition) {
    List<JoinPredicates.Ordering> orderings =
        new ArrayList<>(graph.predicates().essentialOrderings());
    List<Scalar> tests = new ArrayList<>(graph.predicates().tests());
    List<Explanation.Bag> bags = new ArrayList<>();
    for (int i = 0; i < decomposition.bags().size(); i++) {
      long bag = decomposition.bags().get(i);
      int parent = decomposition.parents().get(i);
      long above = parent < 0 ? 0 : decomposition.bags().get(parent);
      List<String> filters =
          new ArrayList<>(
              take(
                  orderings,
                  ordering -> Variables.covers(bag, ordering.less().asWritten().inputs()),
                  this::text));
      filters.addAll(take(tests, test -> Variables.covers(bag, test.inputs()), translation::text));
      List<String> inequalities =
          take(
              orderings,
              ordering -> Variables.covers(bag | above, ordering.less().asWritten().inputs()),
              this::text);
      Stream<String> columns =
          Arrays.stream(Variables.list(bag)).boxed().flatMap(variable -> columns(variable, bag));
      List<String> keys =
          Arrays.stream(Variables.list(bag & above))
              .mapToObj(this::key)
              .filter(key -> !key.isEmpty())
              .toList();
      bags.add(
          new Explanation.Bag(parent, columns.distinct().toList(), keys, inequalities, filters));
    }
    return bags;
  }

  private static <T> List<String> take(List<T> items, Predicate<T> test, Function<T, String> text) {
    List<String> taken = items.stream().filter(test).map(text).toList();
    items.removeIf(test);
    return taken;
  }

  /**
   * A row stands for its compared terms, and a key for those of its terms whose row is in the bag.
   */
  private Stream<String> columns(int variable, long bag) {
    List<Scalar> scalars = graph.scalarsOf(variable);
    if (!Variables.contains(graph.inputs(), variable)) {
      List<Scalar> own =
          scalars.stream().filter(scalar -> Variables.covers(bag, scalar.inputs())).toList();
      return (own.isEmpty() ? scalars : own).stream().map(translation::text);
    }
    List<String> compared = compared(variable).toList();
    return compared.isEmpty()
        ? Stream.of(translation.names().inputs().get(variable) + ".*")
        : compared.stream();
  }

  private Stream<String> compared(int input) {
    return graph.predicates().orderings().stream()
        .flatMap(ordering -> ordering.less().leaves())
        .filter(leaf -> leaf.inputs() == Variables.of(input))
        .map(leaf -> leaf.shortcut() instanceof Scalar.Offset offset ? offset.base() : leaf)
        .map(translation::text);
  }

  private String key(int variable) {
    List<Scalar> scalars = graph.scalarsOf(variable);
    boolean isKey = graph.keys().containsKey(variable);
    return Variables.contains(graph.inputs(), variable)
        ? "a row of " + translation.names().inputs().get(variable)
        : scalars.stream().map(translation::text).collect(Collectors.joining(isKey ? " = " : ", "));
  }

  private String text(JoinPredicates.Ordering ordering) {
    String text = translation.text(ordering.less().asWritten());
    return ordering.holds() ? text : "NOT (" + text + ")";
  }

  private List<String> pairwise() {
    QueryPlan plan = translation.plan();
    Stream<Scalar> conditions =
        Stream.concat(
            graph.predicates().tests().stream(),
            Stream.concat(
                    plan.conjuncts(),
                    plan.aggregates().stream().flatMap(aggregate -> aggregate.filter().stream()))
                .filter(conjunct -> conjunct.formula() == null)
                .map(Conjunct::asWritten));
    Stream<Scalar> keys =
        plan.keys().stream()
            .filter(
                key ->
                    Long.bitCount(key.inputs()) > 1 && !(key.shortcut() instanceof Scalar.Choice));
    return Stream.concat(
            Stream.concat(conditions, keys).distinct().map(translation::text),
            plan.aggregates().stream().filter(this::listsPairs).map(AggregateSpec::name))
        .toList();
  }

  private boolean listsPairs(AggregateSpec aggregate) {
    QueryPlan plan = translation.plan();
    long read = Scalar.inputsOf(aggregate.arguments());
    if (aggregate.distinct()) {
      // Distinct values are counted over the ranges of one dimension, and else listed by group.
      return Long.bitCount(read | Scalar.inputsOf(plan.keys())) > 1
          && !(plan.inputs().size() == 2
              && Long.bitCount(read) == 1
              && IntStream.of(0, 1).anyMatch(input -> compared(input).distinct().count() == 1));
    }
    List<AggregateSpec.Piece> pieces = aggregate.pieces();
    return pieces == null
        || (Long.bitCount(read) > 1
            && !pieces.stream()
                .allMatch(piece -> aggregate.function().factorizes(piece.arguments())));
  }
}
