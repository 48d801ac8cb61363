// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.faqai.apps.join.JoinedTables;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Rows;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.bind.FreeVariables;
import dev.faqai.runtime.engine.bind.Problems;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.semiring.WeightSource;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A query's tables in memory, not yet joined.
 *
 * @param outputs for each of the query's columns, the shares that add up to it
 */
@API(status = API.Status.INTERNAL)
public record LoadedJoin(JoinedTables tables, List<List<Share>> outputs) {
  /**
   * Loads a query as joins that have its rows between them. Each of the outputs {@code whole} gets
   * a single share.
   */
  public static List<LoadedJoin> load(QueryReader reader, RelNode plan, Set<Integer> whole)
      throws SQLException {
    FlatQuery query = FlatQuery.of(plan);
    List<Long> tables = IntStream.range(0, query.inputs().size()).mapToObj(Variables::of).toList();
    return new Factoring(query, tables).load(reader, whole);
  }

  static LoadedJoin of(Conjunction branch, List<Arithmetic> outputs) {
    Scope scope = branch.binder().scope();
    int tables = branch.rows().inputs().size();
    int variables = tables + branch.predicates().keyClasses().size();
    checkArgument(
        variables <= JoinedTables.MOST_VARIABLES,
        "The query has %s tables and join keys, and at most %s are supported",
        variables,
        JoinedTables.MOST_VARIABLES);
    Problem problem =
        Problems.of(
            branch,
            new FreeVariables(scope, Variables.of(tables) - 1, List.of()),
            table -> WeightSource.ones(JoinedTables.COUNT));
    return new LoadedJoin(
        new JoinedTables(problem.factors(), problem.inequalities()),
        outputs.stream().map(output -> shares(scope, output)).toList());
  }

  /** Returns null unless a value is a sum of multiples of terms, rounding aside. */
  static @Nullable Polynomial linearForm(Arithmetic value) {
    Polynomial form = value.leaf() != null ? Polynomial.of(value.leaf()) : Polynomial.of(value);
    return form != null && form.isLinear() ? form : null;
  }

  private static boolean isNumber(Scalar leaf) {
    return leaf.shortcut() instanceof Scalar.Literal literal && literal.value() instanceof Number;
  }

  /** A term that cancels still has a share, for the sake of its NULLs. */
  private static List<Share> shares(Scope scope, Arithmetic output) {
    Polynomial form = requireNonNull(linearForm(output));
    int home = output.leaves().filter(Scalar::isTerm).mapToInt(Scalar::input).findFirst().orElse(0);
    BiFunction<ValueType, @Nullable Object, Column> constant =
        (type, value) -> Column.of(type, Collections.nCopies(scope.size(home), value).toArray());
    List<Share> shares = new ArrayList<>();
    for (Scalar leaf :
        output
            .leaves()
            .distinct()
            .filter(one -> !isNumber(one) || output.leaf() != null)
            .toList()) {
      double coefficient = form.coefficient(List.of(leaf)).toDouble();
      shares.add(
          leaf.isTerm()
              ? new Share(leaf.input(), coefficient, scope.column(leaf))
              : new Share(home, coefficient, constant.apply(leaf.type(), scope.constant(leaf))));
    }
    if (form.constant().signum() != 0) {
      shares.add(new Share(home, form.constant().toDouble(), constant.apply(ValueType.INTEGER, 1)));
    }
    return shares;
  }

  /** Returns the tables without their rows that make an output NULL. */
  public JoinedTables completeRows(Execution execution) {
    List<Factor> complete = new ArrayList<>(tables.tables());
    for (Share share : Iterables.concat(outputs)) {
      Factor table = complete.get(share.table);
      int[] rows = table.tuples().column(share.table);
      complete.set(
          share.table,
          table.select(
              execution, Rows.where(rows.length, i -> !share.values.nulls().get(rows[i]))));
    }
    return new JoinedTables(complete, tables.inequalities());
  }

  /** A multiple of a column of one table. */
  public record Share(int table, double coefficient, Column values) {
    /** Returns the column's own value, with a Boolean as 0 or 1. */
    public Object get(int row) {
      Object value = requireNonNull(values.get(row));
      return values.type().isLong() ? (Object) ValueType.unbox(value) : value;
    }
  }
}
