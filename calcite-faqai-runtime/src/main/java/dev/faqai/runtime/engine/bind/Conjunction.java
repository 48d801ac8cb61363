// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.plan.Branch;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.JoinPredicates;
import dev.faqai.runtime.engine.plan.Scalar;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * A branch on the data in scope. Atoms on one input select its rows at once, so a branch that no
 * row reaches, such as one for NULLs that are not there, is never made.
 *
 * @param extra inequalities that stand for a whole disjunction
 */
@API(status = API.Status.INTERNAL)
public record Conjunction(
    Binder binder, Selection rows, JoinPredicates predicates, List<Either> extra)
    implements Branch<Conjunction> {
  @Override
  public List<Conjunction> and(Formula.Atom atom, boolean holds) {
    List<Conjunction> parts = new ArrayList<>();
    if (atom instanceof Formula.Selection selection) {
      parts.add(withRows(select(selection, holds)));
    } else if (atom instanceof Formula.Equal equal) {
      Selection keyed = equal.nullsMatch() ? rows : withoutNulls(equal.leaves());
      parts.add(new Conjunction(binder, keyed, predicates.with(equal), extra));
    } else {
      Formula.Less less = (Formula.Less) atom;
      Selection valid = binder.comparison(less).valid();
      Selection rest = rows;
      for (int input : rows.inputs()) {
        if (!valid.of(input).equals(binder.scope().rows().of(input))) {
          if (!holds) {
            parts.add(withRows(rest.drop(input, valid.of(input))));
          }
          rest = rest.keep(input, valid.of(input));
        }
      }
      parts.add(
          new Conjunction(
              binder, rest, predicates.with(new JoinPredicates.Ordering(less, holds)), extra));
    }
    parts.removeIf(Conjunction::isEmpty);
    return parts;
  }

  private Selection select(Formula.Selection atom, boolean holds) {
    Scalar scalar = atom.scalar();
    if (scalar.isConstant()) {
      Object value = binder.scope().constant(scalar);
      return (atom instanceof Formula.IsNull ? value == null : Boolean.TRUE.equals(value)) == holds
          ? rows
          : rows.none();
    }
    return holds
        ? rows.keep(scalar.input(), binder.rows(atom))
        : rows.drop(scalar.input(), binder.rows(atom));
  }

  /** Returns the rows on which none of some terms and constants is NULL. */
  public Selection withoutNulls(Stream<Scalar> leaves) {
    Conjunction rest = this;
    for (Scalar leaf : leaves.toList()) {
      rest = withRows(rest.select(new Formula.IsNull(leaf), false));
    }
    return rest.rows;
  }

  @Override
  public Conjunction andTest(Scalar test) {
    return new Conjunction(binder, rows, predicates.withTest(test), extra);
  }

  /**
   * Handles "{@code hi IS NULL OR t < hi}" and its kin as one inequality, in which the selected
   * rows have a value beyond all of the other side's.
   */
  @Override
  public @Nullable Conjunction andEither(Formula.Or disjunction) {
    List<Formula> operands = disjunction.operands();
    int position = operands.size() == 2 && operands.get(0) instanceof Formula.Less ? 0 : 1;
    if (operands.size() != 2
        || !(operands.get(position) instanceof Formula.Less less && less.isDirect())
        || !(operands.get(1 - position) instanceof Formula.Selection open
            && open.scalar().isTerm())) {
      return null;
    }
    Comparison comparison = binder.comparison(less);
    int input = open.scalar().input();
    if (comparison.inequality().terms().stream()
        .anyMatch(term -> Math.abs(term.coefficient()) != 1)) {
      return null;
    }
    List<Inequality.Term> own = comparison.inequality().termsOver(Variables.of(input));
    Inequality.Term other = comparison.inequality().termsOver(~Variables.of(input)).get(0);
    BitSet others = rows.of(other.variable());
    if (own.isEmpty()
        || !rows.keep(other.variable(), comparison.valid().of(other.variable()))
            .of(other.variable())
            .equals(others)) {
      return null;
    }
    long greatest =
        others.stream().mapToLong(row -> other.coefficient() * other.values()[row]).max().orElse(0);
    long[] values = own.get(0).values().clone();
    long beyond = own.get(0).coefficient() * (comparison.inequality().bound() - greatest);
    binder.rows(open).stream().forEach(row -> values[row] = beyond);
    BitSet reachable = (BitSet) binder.rows(open).clone();
    reachable.or(comparison.valid().of(input));
    Inequality merged =
        Inequality.exact(
            List.of(new Inequality.Term(input, values, own.get(0).coefficient()), other),
            comparison.inequality().bound());
    return new Conjunction(
        binder,
        rows.keep(input, reachable),
        predicates,
        Stream.concat(extra.stream(), Stream.of(new Either(less, merged))).toList());
  }

  public Conjunction withRows(Selection selected) {
    return new Conjunction(binder, selected, predicates, extra);
  }

  /** Returns the conjunction of both. */
  public Conjunction meet(Conjunction other) {
    return new Conjunction(
        binder,
        rows.intersect(other.rows),
        predicates.with(other.predicates),
        Stream.concat(extra.stream(), other.extra.stream()).toList());
  }

  /** Whether it is evident that no row of the join satisfies it. */
  public boolean isEmpty() {
    return rows.isEmpty() || predicates.isContradictory();
  }

  /**
   * An upper bound on its rows: an input that shares a key with an earlier one adds at most its
   * commonest key's.
   */
  public BigInteger sizeBound() {
    BigInteger bound = BigInteger.ONE;
    for (int input : rows.inputs()) {
      int matches = rows.of(input).cardinality();
      for (List<Scalar> keyClass : predicates.keyClasses()) {
        for (int i = 0; i < keyClass.size(); i++) {
          if (keyClass.get(i).input() == input
              && keyClass.stream().anyMatch(term -> term.input() < input)) {
            Codes codes = binder.codes(keyClass);
            int[] ofRows = codes.ofRows().get(i);
            matches =
                Math.min(
                    matches,
                    Arrays.stream(Groups.sizes(ofRows, ofRows.length, codes.count()))
                        .max()
                        .orElse(0));
          }
        }
      }
      bound = bound.multiply(BigInteger.valueOf(matches));
    }
    return bound;
  }

  List<Inequality> inequalities() {
    return Stream.concat(
            extra.stream().map(Either::inequality),
            predicates.essentialOrderings().stream()
                .map(
                    ordering -> {
                      Inequality inequality = binder.comparison(ordering.less()).inequality();
                      return ordering.holds() ? inequality : inequality.negate();
                    }))
        .toList();
  }

  JoinPredicates allPredicates() {
    return predicates.with(
        new JoinPredicates(
            List.of(),
            extra.stream().map(one -> new JoinPredicates.Ordering(one.less, true)).toList(),
            List.of()));
  }

  /** A comparison, as an inequality that some rows pass in any case. */
  public record Either(Formula.Less less, Inequality inequality) {}
}
