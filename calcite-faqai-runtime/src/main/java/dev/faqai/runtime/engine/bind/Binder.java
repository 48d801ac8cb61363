// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.Branch;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.JoinPredicates;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Binds atoms to one scope, and remembers the results for all branches and passes. */
@API(status = API.Status.INTERNAL)
public final class Binder {
  private final Scope scope;
  private final Map<Formula.Less, Optional<Comparison>> comparisons = new HashMap<>();
  private final Map<Scalar, BitSet> truths = new HashMap<>();
  private final Map<List<Column>, OrderKeys> orderKeys = new HashMap<>();
  private final Map<List<Scalar>, Codes> keyCodes = new HashMap<>();

  public Binder(Scope scope) {
    this.scope = scope;
  }

  public Scope scope() {
    return scope;
  }

  /** Returns the conjunction that every row in scope satisfies. */
  public Conjunction everything() {
    return new Conjunction(this, scope.rows(), JoinPredicates.NONE, List.of());
  }

  /** Splits branches into disjoint ones that also satisfy some conditions. */
  public List<Conjunction> split(List<Conjunction> branches, List<Conjunct> conjuncts) {
    return Branch.split(branches, conjuncts, conjunct -> canBind(conjunct.atoms()));
  }

  /** Whether the atoms mean on this data exactly what the expressions behind them mean. */
  public boolean canBind(Stream<Formula.Atom> atoms) {
    return atoms.allMatch(
        atom ->
            atom.leaves().allMatch(scope::isDefined)
                && !(atom instanceof Formula.Less less && find(less).isEmpty()));
  }

  private Optional<Comparison> find(Formula.Less less) {
    return comparisons.computeIfAbsent(
        less, unused -> Optional.ofNullable(Comparison.of(scope, less, this::orderKeys)));
  }

  /** The same two columns get the same keys in either order, so that they are one dimension. */
  private OrderKeys orderKeys(List<Column> columns) {
    OrderKeys swapped = orderKeys.get(Lists.reverse(columns));
    return swapped != null
        ? new OrderKeys(Lists.reverse(swapped.ofRows()), swapped.value())
        : orderKeys.computeIfAbsent(
            columns, unused -> OrderKeys.forComparing(scope.execution(), columns));
  }

  Comparison comparison(Formula.Less less) {
    return find(less).orElseThrow();
  }

  /** The rows that an atom on a term selects. */
  BitSet rows(Formula.Selection atom) {
    Column column = scope.column(atom.scalar());
    return atom instanceof Formula.IsNull
        ? column.nulls()
        : truths.computeIfAbsent(
            atom.scalar(),
            unused -> {
              long[] values = ((Column.OfLongs) column).values();
              BitSet rows = new BitSet(column.size());
              for (int row = 0; row < column.size(); row++) {
                rows.set(row, values[row] != 0);
              }
              rows.andNot(column.nulls());
              return rows;
            });
  }

  Codes codes(List<Scalar> keyClass) {
    return keyCodes.computeIfAbsent(
        keyClass,
        unused -> Codes.ofKey(scope.execution(), keyClass.stream().map(scope::column).toList()));
  }
}
