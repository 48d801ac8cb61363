// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.BranchHypergraph;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.insideout.InsideOut;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.apiguardian.api.API;

/** States a bound conjunction as a problem for the runtime, with a factor for each input. */
@API(status = API.Status.INTERNAL)
public final class Problems {
  private Problems() {}

  /** The factors are in the order of the inputs; {@code weights} covers all rows of each chunk. */
  public static Problem of(
      Conjunction conjunction, FreeVariables free, IntFunction<WeightSource> weights) {
    return of(conjunction, free.hypergraphOf(conjunction), free, weights);
  }

  private static Problem of(
      Conjunction conjunction,
      BranchHypergraph graph,
      FreeVariables free,
      IntFunction<WeightSource> weights) {
    Scope scope = conjunction.binder().scope();
    Selection rows = conjunction.rows();
    List<Inequality> inequalities = conjunction.inequalities();
    List<Condition> filters =
        conjunction.predicates().tests().stream()
            .map(test -> Condition.opaque(graph.variablesOf(test), scope.test(test)))
            .toList();
    long identified =
        free.byRow()
            | Variables.union(Iterables.concat(inequalities, filters), Condition::variables);
    Map<Integer, Tuples> tuples = new TreeMap<>();
    for (int input : rows.inputs()) {
      Tuples all = free.addTo(Tuples.of(scope.size(input)), input);
      tuples.put(
          input,
          Variables.contains(identified, input)
              ? all.withIdentifier(input, null, all.size())
              : all);
    }
    for (Map.Entry<Integer, List<Scalar>> key : graph.keys().entrySet()) {
      int variable = key.getKey();
      List<Scalar> keyClass = key.getValue();
      Codes codes = conjunction.binder().codes(keyClass);
      for (int i = 0; i < keyClass.size(); i++) {
        int input = keyClass.get(i).input();
        Tuples before = requireNonNull(tuples.get(input));
        int[] column = codes.ofRows().get(i);
        if (Variables.contains(before.variables(), variable)) {
          rows = rows.keep(input, agreeing(before.column(variable), column));
        } else {
          tuples.put(input, before.with(variable, column, codes.count()));
        }
      }
    }
    List<Factor> factors = new ArrayList<>();
    for (Map.Entry<Integer, Tuples> entry : tuples.entrySet()) {
      Factor all = new Factor(entry.getValue(), weights.apply(entry.getKey()));
      factors.add(
          rows.of(entry.getKey()).cardinality() == all.size()
              ? all
              : all.select(scope.execution(), rows.toArray(entry.getKey())));
    }
    return new Problem(factors, inequalities, filters, graph.free() | free.variables());
  }

  /**
   * Returns the answers to a conjunction, each with its number of rows or just as "there is one".
   */
  public static Iterator<Factor> evaluate(
      Conjunction conjunction, FreeVariables free, boolean counted) {
    Layout layout =
        counted
            ? new Layout(List.of(Lane.integers(conjunction.rows().product().bitLength())))
            : Layout.EXISTENCE;
    return Iterators.transform(
        evaluateWithZeros(conjunction, free, input -> WeightSource.ones(layout)),
        batch -> batch.withoutZeros(conjunction.binder().scope().execution()));
  }

  /** Returns the answers with their weights, some of which may be zero. */
  public static Iterator<Factor> evaluateWithZeros(
      Conjunction conjunction, FreeVariables free, IntFunction<WeightSource> weights) {
    Scope scope = conjunction.binder().scope();
    BranchHypergraph graph = free.hypergraphOf(conjunction);
    return InsideOut.evaluateWithZeros(
        scope.execution(),
        of(conjunction, graph, free, weights),
        chosen -> scope.choices().accept(new BranchHypergraph.Choice(graph, chosen)));
  }

  private static BitSet agreeing(int[] first, int[] second) {
    BitSet rows = new BitSet(first.length);
    for (int row = 0; row < first.length; row++) {
      rows.set(row, first[row] == second[row]);
    }
    return rows;
  }
}
