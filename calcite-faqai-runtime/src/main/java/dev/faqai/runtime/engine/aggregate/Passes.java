// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.engine.bind.Binder;
import dev.faqai.runtime.engine.bind.Conjunction;
import dev.faqai.runtime.engine.bind.FreeVariables;
import dev.faqai.runtime.engine.bind.Problems;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Branch;
import dev.faqai.runtime.engine.plan.JoinPredicates;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.semiring.WeightSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The passes over one scope. Aggregates share a pass unless a filter or a CASE makes them compare
 * inputs differently; conditions on a single input only zero a lane's weights.
 */
final class Passes {
  private final List<Conjunction> branches;
  private final Binder binder;
  private final Map<Guard, Pass> passes = new LinkedHashMap<>();

  Passes(List<Conjunction> branches) {
    this.branches = branches;
    binder = branches.get(0).binder();
  }

  /** Adds an aggregate's lanes, or returns false and adds none if it cannot be factorized. */
  boolean add(AggregateSpec aggregate, Accumulator accumulator) {
    List<AggregateSpec.Piece> pieces = aggregate.pieces();
    if (pieces == null) {
      return false;
    }
    List<Conjunction> filtered = binder.split(List.of(binder.everything()), aggregate.filter());
    List<Runnable> additions = new ArrayList<>();
    for (AggregateSpec.Piece piece : pieces) {
      List<Conjunction> guards =
          binder.canBind(piece.guard().atoms())
              ? Branch.split(filtered, piece.guard(), true)
              : null;
      List<Scalar> leaves = piece.arguments().stream().flatMap(Arithmetic::leaves).toList();
      if (guards == null || !leaves.stream().allMatch(binder.scope()::isDefined)) {
        return false;
      }
      guards =
          guards.stream()
              .map(guard -> guard.withRows(guard.withoutNulls(leaves.stream())))
              .filter(guard -> !guard.isEmpty())
              .toList();
      Accumulator.Factorization factorization =
          guards.isEmpty() ? null : accumulator.factorize(binder.scope(), piece.arguments());
      for (Conjunction guard : guards) {
        if (factorization == null) {
          return false;
        }
        additions.add(() -> add(guard, factorization));
      }
    }
    if (additions.size() > Branch.LIMIT) {
      return false;
    }
    additions.forEach(Runnable::run);
    return true;
  }

  void add(Conjunction guard, Accumulator.Factorization factorization) {
    Pass pass =
        passes.computeIfAbsent(
            new Guard(guard.predicates(), guard.extra()),
            unused -> new Pass(guard, new Lanes(branches), new ArrayList<>()));
    pass.readers.add(factorization.addTo(pass.lanes, guard.rows()));
  }

  Collection<Pass> all() {
    return passes.values();
  }

  /** Lanes that are carried together wherever the guard's predicates hold. */
  record Pass(Conjunction guard, Lanes lanes, List<Accumulator.Reader> readers) {
    /** Returns this pass's answers on some branches of the join. */
    Stream<Iterator<Factor>> evaluate(List<Conjunction> branches, FreeVariables free) {
      Conjunction restricted = guard.withRows(lanes.rows());
      IntFunction<WeightSource> weights = lanes.weights();
      return branches.stream()
          .map(branch -> branch.meet(restricted))
          .filter(branch -> !branch.isEmpty())
          .map(branch -> Problems.evaluateWithZeros(branch, free, weights));
    }
  }

  private record Guard(JoinPredicates predicates, List<Conjunction.Either> extra) {}
}
