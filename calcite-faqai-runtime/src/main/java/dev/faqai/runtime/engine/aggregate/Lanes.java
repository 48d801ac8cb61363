// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.bind.Selection;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import dev.faqai.runtime.semiring.WeightSource;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;

/** Collects the lanes of one pass; aggregates that need the same sum share it. */
final class Lanes {
  private final Scope scope;
  private final Supplier<BigInteger> branchRows;
  private final List<Entry> entries = new ArrayList<>();
  private final Map<Sum, Integer> sums = new HashMap<>();

  /** The lanes will be summed over each of some branches by itself. */
  Lanes(List<Conjunction> branches) {
    scope = branches.get(0).binder().scope();
    branchRows =
        Suppliers.memoize(() -> Collections.max(Lists.transform(branches, Conjunction::sizeBound)));
  }

  /** Returns the lane that sums a product of terms, in the product of their units. */
  int sum(Selection rows, List<Scalar> product) {
    return sums.computeIfAbsent(
        new Sum(rows, product),
        unused -> {
          BigInteger greatest =
              product.stream()
                  .map(term -> scope.numbers(term).magnitude().max(BigInteger.ONE))
                  .reduce(BigInteger.ONE, BigInteger::multiply);
          BigInteger bound = greatest.multiply(rows.product());
          // A pass over the keys is far cheaper than arithmetic on several cells.
          bound =
              bound.bitLength() < Long.SIZE
                  ? bound
                  : bound.min(greatest.multiply(branchRows.get()));
          List<Column> columns = new ArrayList<>();
          for (Scalar term : product) {
            var numbers = scope.numbers(term);
            columns.add(
                Column.cells(term.input(), numbers.cells(scope.execution()), numbers.width()));
          }
          return add(Lane.integers(bound.bitLength()), rows, columns);
        });
  }

  int count(Selection rows) {
    return sum(rows, List.of());
  }

  /** Returns a lane that is not zero where there is a row. */
  int existence(Selection rows) {
    return add(Lane.of(Lane.Kind.OR), rows, List.of());
  }

  /** Returns a lane in which a row of the join weighs the product of its entries in the columns. */
  int add(Lane lane, Selection rows, List<Column> columns) {
    entries.add(new Entry(lane, rows, columns));
    return entries.size() - 1;
  }

  Layout layout() {
    return new Layout(entries.stream().map(Entry::lane).toList());
  }

  /** The rows that any lane takes. */
  Selection rows() {
    return entries.stream().map(Entry::rows).reduce(Selection::union).orElseThrow();
  }

  /** Returns each input's weights, which are right for the {@link #rows}. */
  IntFunction<WeightSource> weights() {
    Layout layout = layout();
    Selection all = rows();
    Map<Integer, LaneColumns> weights = new HashMap<>();
    all.inputs().forEach(input -> weights.put(input, new LaneColumns(layout)));
    for (int lane = 0; lane < entries.size(); lane++) {
      Entry entry = entries.get(lane);
      for (Column column : entry.columns) {
        column.multiply.accept(requireNonNull(weights.get(column.input)), lane);
      }
      for (int input : all.inputs()) {
        if (!entry.rows.of(input).equals(all.of(input))) {
          requireNonNull(weights.get(input)).restrict(lane, entry.rows.of(input));
        }
      }
    }
    return input -> requireNonNull(weights.get(input));
  }

  /** One input's share of a lane. */
  record Column(int input, ObjIntConsumer<LaneColumns> multiply) {
    static Column cells(int input, long[] cells, int width) {
      return new Column(input, (weights, lane) -> weights.times(lane, cells, width));
    }

    static Column boxed(int input, Object[] values) {
      return new Column(input, (weights, lane) -> weights.times(lane, values));
    }
  }

  private record Entry(Lane lane, Selection rows, List<Column> columns) {}

  private record Sum(Selection rows, List<Scalar> product) {}
}
