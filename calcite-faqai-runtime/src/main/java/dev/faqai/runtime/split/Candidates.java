// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import com.google.common.base.Suppliers;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.width.Decomposition;
import dev.faqai.runtime.width.Decompositions;
import dev.faqai.runtime.width.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The decompositions among which each part picks the one whose bags are smallest on its data. */
final class Candidates {
  /** Plain decompositions are only a bet on selective inequalities, so a few will do. */
  private static final int PLAIN_DECOMPOSITIONS = 16;

  /** Bags no larger than this many times the inputs are not worth another pass to improve on. */
  private static final int NEAR_LINEAR = 2;

  private final Shape shape;
  private final Decompositions relaxed;
  private final Supplier<List<Decomposition>> plain;
  private final Decomposition wholeJoin;

  /** The sets that need a join and lie inside a bag of every decomposition, such as a triangle. */
  private final long[] unavoidable;

  Candidates(Shape shape) {
    this.shape = shape;
    relaxed = Decompositions.of(shape);
    long[] shared = relaxed.complete() ? relaxed.sharedSets() : new long[0];
    unavoidable = Arrays.stream(shared).filter(set -> Planner.needsJoin(shape, set)).toArray();
    wholeJoin = new Decomposition(List.of(shape.variables()), List.of(-1));
    plain =
        Suppliers.memoize(
            () ->
                Stream.concat(
                        Decompositions.of(shape.unrelaxed()).all().stream()
                            .limit(shape.ligaments().isEmpty() ? 0 : PLAIN_DECOMPOSITIONS),
                        Stream.of(wholeJoin))
                    .toList());
  }

  Shape shape() {
    return shape;
  }

  /** With one decomposition, every part would get the same. */
  boolean offerChoice() {
    return relaxed.all().size() > 1 || !relaxed.complete();
  }

  /** Returns what any decomposition is estimated to cost, however the data is split. */
  double floor(BagSizes sizes) {
    return Arrays.stream(unavoidable).mapToDouble(sizes::of).max().orElse(0);
  }

  /** Returns a plan of one bag if that is no larger than a bag of every decomposition. */
  @Nullable PartPlan wholeJoinIfUnbeatable(BagSizes sizes) {
    for (long set : unavoidable) {
      if (sizes.determinesEveryRow(set)) {
        return new PartPlan(sizes.problem(), wholeJoin, List.of(), sizes.coverBound(set));
      }
    }
    return null;
  }

  /** Returns the bags of the relaxed decompositions that need a join. */
  long[] joinedBags() {
    return relaxed.all().stream()
        .flatMap(decomposition -> decomposition.bags().stream())
        .distinct()
        .filter(bag -> Planner.needsJoin(shape, bag))
        .mapToLong(Long::longValue)
        .toArray();
  }

  /**
   * Counts the bags of the relaxed decompositions, then of the plain ones, and last the whole join.
   * Those are never narrower, but their inequalities thin out the bags, which wins when few pairs
   * match.
   *
   * @param tables for some sets of variables, the only tuples that matter
   */
  PartPlan cheapest(BagSizes sizes, Map<Long, Tuples> tables) {
    PartPlan best = plan(relaxed.all().get(0), sizes, tables, Double.POSITIVE_INFINITY);
    best = improve(best, relaxed.all(), sizes, tables);
    return isGoodEnough(best, sizes) ? best : improve(best, plain.get(), sizes, tables);
  }

  private static PartPlan improve(
      PartPlan first, List<Decomposition> others, BagSizes sizes, Map<Long, Tuples> tables) {
    PartPlan best = first;
    for (int i = 0; i < others.size() && !isGoodEnough(best, sizes); i++) {
      PartPlan next = plan(others.get(i), sizes, tables, best.tuples());
      best = next.tuples() < best.tuples() ? next : best;
    }
    return best;
  }

  /** Counting stops once it has cost as much as evaluating would. */
  private static boolean isGoodEnough(PartPlan plan, BagSizes sizes) {
    return plan.tuples()
        <= (double) Math.max(NEAR_LINEAR * plan.problem().inputRows(), sizes.work());
  }

  /** Stops counting when the bags have reached {@code enough} tuples. */
  private static PartPlan plan(
      Decomposition decomposition, BagSizes sizes, Map<Long, Tuples> tables, double enough) {
    List<Tuples> guards = new ArrayList<>();
    double total = 0;
    for (long bag : decomposition.bags()) {
      if (total < enough && !isInsideAnother(bag, decomposition)) {
        double size = sizes.of(bag);
        Tuples table = tables.get(bag);
        if (table != null && table.size() < size && !sizes.isInsideFactor(bag)) {
          guards.add(table);
          size = table.size();
        }
        total += size;
      }
    }
    return new PartPlan(sizes.problem(), decomposition, guards, total);
  }

  private static boolean isInsideAnother(long bag, Decomposition decomposition) {
    return decomposition.bags().stream()
        .anyMatch(other -> other != bag && Variables.covers(other, bag));
  }
}
