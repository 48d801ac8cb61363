// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Problem;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.width.Families;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * For some sets of variables, a table of distinct tuples that contains the projection of a part's
 * join. The logarithms of the tables' sizes play the role of the set function h in the definition
 * of the submodular widths: {@link #tidy} makes it monotone, and {@link #cheapestViolation} finds
 * where it is not yet submodular. Tables only ever lose tuples.
 */
final class KeyTables {
  /** A join that yields a bag goes first unless another is this many times cheaper. */
  private static final int PREFERENCE_FOR_BAGS = 4;

  private static final Comparator<Long> WIDEST_FIRST =
      Comparator.<Long>comparingInt(set -> -Long.bitCount(set)).thenComparing(Long::compare);

  private final Execution execution;
  private final Universe universe;
  private final Map<Long, Tuples> tables = new TreeMap<>(WIDEST_FIRST);

  /** For each set whose table may be out of date, the tuples to project on it. */
  private final NavigableMap<Long, Tuples> pending = new TreeMap<>(WIDEST_FIRST);

  /**
   * What all parts share.
   *
   * @param atoms groups of variables that no input or bag separates; a table has all of one or none
   * @param keys a join's key must lie inside one of these
   * @param inputRows the size up to which a projection is always worth refreshing
   */
  private record Universe(long[] bags, long variables, long[] atoms, long[] keys, long inputRows) {}

  /** Two tables, with the size that their join would have if all keys had the same degree. */
  record Pair(Tuples left, Tuples right, int keyCount) {
    long variables() {
      return left.variables() | right.variables();
    }

    double evenSize() {
      return (double) left.size() * right.size() / keyCount;
    }
  }

  private KeyTables(Execution execution, Universe universe) {
    this.execution = execution;
    this.universe = universe;
  }

  /** Starts from the inputs, over the variables of the bags that need a join. */
  static KeyTables of(Execution execution, Problem problem, long[] bags) {
    long[] inputs = problem.factors().stream().mapToLong(Factor::variables).toArray();
    long variables = Variables.union(Longs.asList(bags));
    long[] atoms =
        Arrays.stream(Variables.list(variables))
            .mapToLong(Variables::of)
            .map(one -> Families.twins(one, Families.twins(one, variables, inputs), bags))
            .distinct()
            .toArray();
    // A cut on a key inside an input makes disjoint parts. An idempotent sum tolerates overlap.
    long[] keys = problem.layout().isIdempotent() ? new long[] {variables} : inputs;
    KeyTables tables =
        new KeyTables(execution, new Universe(bags, variables, atoms, keys, problem.inputRows()));
    problem.factors().forEach(tables::restrictTo);
    return tables;
  }

  Map<Long, Tuples> tables() {
    return tables;
  }

  /** Whether the part has turned out to have no tuple. */
  boolean isEmpty() {
    return tables.values().stream().anyMatch(table -> table.size() == 0);
  }

  /** Notes that an input is new or has shrunk. */
  void restrictTo(Factor input) {
    schedule(input.variables() & universe.variables, input.tuples());
  }

  /** Returns the tables of one side of a cut. */
  KeyTables side(HeavyLightSplit cut, boolean heavy, SplitBudget budget) {
    KeyTables side = new KeyTables(execution, universe);
    side.tables.putAll(tables);
    for (Tuples table : tables.values()) {
      if (cut.divides(table.variables())) {
        budget.spend(table.size());
        side.shrink(table, cut.rows(execution, table, heavy), budget);
      }
    }
    return side;
  }

  /** Stores the join of a pair, less the tuples that some table on a subset rules out. */
  void store(Pair pair, Tuples joined, SplitBudget budget) {
    long[] subsets =
        tables.keySet().stream()
            .mapToLong(Long::longValue)
            .filter(set -> Variables.covers(joined.variables(), set))
            .toArray();
    Tuples table = joined;
    for (long subset : Families.maximal(subsets)) {
      if (subset != pair.left.variables() && subset != pair.right.variables()) {
        Tuples other = requireNonNull(tables.get(subset));
        budget.spend((long) table.size() + other.size());
        table = table.select(execution, table.rowsMatching(execution, other));
      }
    }
    put(table, budget);
  }

  /**
   * Gives every subset of a table's variables a table that is no larger. Returns false if the
   * budget ends first; the tables are still right then.
   */
  boolean tidy(SplitBudget budget) {
    while (!pending.isEmpty()) {
      Map.Entry<Long, Tuples> next = requireNonNull(pending.pollFirstEntry());
      long set = next.getKey();
      Tuples source = next.getValue();
      Tuples old = tables.get(set);
      if (old != null && source.size() > Math.max(old.size(), universe.inputRows)) {
        continue;
      }
      if (!budget.affords(source.size(), set)) {
        return false;
      }
      budget.spend(source.size() + (old == null ? 0L : old.size()));
      if (old == null) {
        put(source.project(execution, set), budget);
      } else {
        shrink(old, old.rowsMatching(execution, source), budget);
      }
    }
    return true;
  }

  private void shrink(Tuples table, int[] rows, SplitBudget budget) {
    if (rows.length < table.size()) {
      put(table.select(execution, rows), budget);
    }
  }

  private void put(Tuples table, SplitBudget budget) {
    tables.put(table.variables(), budget.keep(table));
    for (long atom : universe.atoms) {
      if (Variables.covers(table.variables(), atom)) {
        schedule(table.variables() & ~atom, table);
      }
    }
  }

  private void schedule(long set, Tuples source) {
    if (set != 0) {
      pending.merge(set, source, (one, other) -> one.size() <= other.size() ? one : other);
    }
  }

  /**
   * Among the pairs whose union has no table, or one more than {@code slack} times their even size,
   * returns about the cheapest; null if there is none. The tables must be tidy.
   */
  @Nullable Pair cheapestViolation(double slack, SplitBudget budget) {
    List<Tuples> all = List.copyOf(tables.values());
    budget.spendUncounted((long) all.size() * all.size() / 2);
    Pair best = null;
    double bestScore = Double.POSITIVE_INFINITY;
    for (int i = 0; i < all.size(); i++) {
      Tuples left = all.get(i);
      for (Tuples right : all.subList(0, i)) {
        long key = left.variables() & right.variables();
        if (key == left.variables() || !Families.isInsideAny(key, universe.keys)) {
          continue;
        }
        Pair pair = new Pair(left, right, key == 0 ? 1 : requireNonNull(tables.get(key)).size());
        Tuples union = tables.get(pair.variables());
        boolean isBag = Longs.contains(universe.bags, pair.variables());
        double score = pair.evenSize() * (isBag ? 1 : PREFERENCE_FOR_BAGS);
        if (score < bestScore && (union == null || union.size() > slack * pair.evenSize())) {
          best = pair;
          bestScore = score;
        }
      }
    }
    return best;
  }
}
