// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.IntegerInequalities;
import dev.faqai.runtime.column.RealInequalities;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A comparison on the data in scope.
 *
 * @param valid the rows on which none of its terms is NULL or NaN
 * @param inequality what it comes to on those rows
 */
record Comparison(Selection valid, Inequality inequality) {
  /**
   * Finds the cheapest form under which exactly the same pairs qualify, or returns null if there is
   * none, as when the data allows an overflow.
   */
  static @Nullable Comparison of(
      Scope scope, Formula.Less less, Function<List<Column>, OrderKeys> orderKeys) {
    Selection valid = scope.rows();
    for (Scalar leaf : less.leaves().toList()) {
      valid =
          leaf.isConstant()
              ? (scope.constant(leaf) == null ? valid.none() : valid)
              : valid.drop(leaf.input(), scope.column(leaf).unordered());
    }
    Inequality inequality =
        less.isDirect() && !differInScale(scope, less)
            ? direct(scope, less, orderKeys)
            : arithmetic(scope, valid, less);
    return inequality == null ? null : new Comparison(valid, inequality);
  }

  /** Multiplying by a power of ten is far cheaper than ranking boxed decimals. */
  private static boolean differInScale(Scope scope, Formula.Less less) {
    List<Column> columns = less.leaves().map(scope::column).toList();
    return columns.stream().allMatch(Column.OfLongs.class::isInstance)
        && !Codes.arePrimitiveAlike(columns);
  }

  private static Inequality direct(
      Scope scope, Formula.Less less, Function<List<Column>, OrderKeys> orderKeys) {
    List<Scalar> terms = less.leaves().toList();
    List<long[]> keys = orderKeys.apply(terms.stream().map(scope::column).toList()).ofRows();
    return Inequality.exact(
        List.of(
            new Inequality.Term(terms.get(0).input(), keys.get(0), 1),
            new Inequality.Term(terms.get(1).input(), keys.get(1), -1)),
        less.strict() ? -1 : 0);
  }

  private static @Nullable Inequality arithmetic(Scope scope, Selection valid, Formula.Less less) {
    RangeAnalysis left = RangeAnalysis.of(scope, less.left());
    RangeAnalysis right = RangeAnalysis.of(scope, less.right());
    if (left == null || right == null) {
      return null;
    }
    RangeAnalysis difference = left.minus(right);
    Polynomial polynomial = difference.polynomial();
    IntegerForm form = difference.isExact() ? IntegerForm.of(scope, polynomial) : null;
    Inequality exact =
        form == null
            ? null
            : IntegerInequalities.atMost(
                form.terms(), less.strict() ? form.constant().not() : form.constant().negate());
    if (exact != null) {
      return exact;
    }
    Inequality ranked = Cutoffs.of(scope, valid, less, polynomial);
    return ranked != null ? ranked : approximate(scope, less, difference);
  }

  private static @Nullable Inequality approximate(
      Scope scope, Formula.Less less, RangeAnalysis difference) {
    Polynomial polynomial = difference.polynomial();
    List<RealInequalities.Term> terms = new ArrayList<>();
    // A term that cancels in the polynomial is still read when a pair is settled.
    for (Scalar term : less.leaves().filter(Scalar::isTerm).distinct().toList()) {
      double[] values = scope.numbers(term).reals(polynomial.coefficient(List.of(term)));
      if (Arrays.stream(values)
          .anyMatch(value -> !(Math.abs(value) < Double.MAX_VALUE / Long.MAX_VALUE))) {
        return null;
      }
      terms.add(new RealInequalities.Term(term.input(), values));
    }
    Predicate<int[]> asWritten = scope.test(less.asWritten());
    return RealInequalities.approximate(
        terms,
        -polynomial.constant().toDouble(),
        2 * difference.error().toDouble(),
        binding -> {
          synchronized (scope.execution()) {
            return asWritten.test(binding);
          }
        });
  }
}
