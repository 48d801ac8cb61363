// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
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
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** States a bound conjunction as a problem for the runtime, with a factor for each input. */
@API(status = API.Status.INTERNAL)
public final class Problems {
  private Problems() {}

  /** The factors are in the order of the inputs; {@code weights} covers all rows of each chunk. */
  public static Problem of(
      Conjunction conjunction, FreeVariables free, IntFunction<WeightSource> weights) {
    Scope scope = conjunction.binder().scope();
    Selection rows = conjunction.rows();
    long inputs = rows.inputs().stream().mapToLong(Variables::of).sum();
    List<Inequality> inequalities = conjunction.inequalities();
    // A test that can throw waits for a whole row of the join, so that it raises no new error.
    List<Condition> filters =
        conjunction.predicates().tests().stream()
            .map(
                test -> Condition.opaque(test.canFail() ? inputs : test.inputs(), scope.test(test)))
            .toList();
    long identified =
        Stream.concat(inequalities.stream(), filters.stream())
            .mapToLong(Condition::variables)
            .reduce(free.byRow(), (x, y) -> x | y);

    Map<Integer, Tuples> tuples = new TreeMap<>();
    for (int input : rows.inputs()) {
      Tuples all = free.addTo(Tuples.of(scope.size(input)), input);
      tuples.put(
          input,
          Variables.contains(identified, input)
              ? all.withIdentifier(input, null, all.size())
              : all);
    }
    long freeVariables = free.variables();
    long taken = identified | freeVariables;
    for (List<Scalar> keyClass : conjunction.predicates().keyClasses()) {
      int variable = Long.numberOfTrailingZeros(~taken);
      taken |= Variables.of(variable);
      // A key that the free variables determine may as well be free, which can lower the width.
      freeVariables |=
          keyClass.stream().anyMatch(term -> free.determines(term.input(), scope.column(term)))
              ? Variables.of(variable)
              : 0;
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
    return new Problem(factors, inequalities, filters, freeVariables);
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
    return InsideOut.evaluate(
        conjunction.binder().scope().execution(),
        of(conjunction, free, input -> WeightSource.ones(layout)));
  }

  private static BitSet agreeing(int[] first, int[] second) {
    BitSet rows = new BitSet(first.length);
    for (int row = 0; row < first.length; row++) {
      rows.set(row, first[row] == second[row]);
    }
    return rows;
  }
}
