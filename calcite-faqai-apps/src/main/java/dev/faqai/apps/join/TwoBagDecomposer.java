// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Chooses a relaxed decomposition for a ligament over all tables: two adjacent bags that hold them
 * between them. Sizes are counted on the data, so the whole join is chosen where it is small.
 */
final class TwoBagDecomposer {
  /** A tuple of a range search costs at least as much as this many rows of a plain pass. */
  private static final int SEARCH_COST = 4;

  private final Execution execution;
  private final JoinedTables join;
  private final long readTables;
  private final long all;
  private final Map<Long, Double> sizes = new HashMap<>();

  TwoBagDecomposer(Execution execution, JoinedTables join, long readTables) {
    this.execution = execution;
    this.join = join;
    this.readTables = readTables;
    all = join.allTables();
  }

  JoinSums choose() {
    double inputs = join.tables().stream().mapToDouble(Factor::size).sum();
    if (Long.bitCount(readTables) == 1 || size(all) <= SEARCH_COST * inputs) {
      return plainPass();
    }
    long half = cheapestHalf();
    if (size(all) <= SEARCH_COST * cost(half)) {
      return plainPass();
    }
    List<Inequality> links =
        join.inequalities().stream().filter(each -> each.links(half, all & ~half)).toList();
    long kept = readTables | (join.variablesOf(half) & join.variablesOf(all & ~half));
    for (Inequality link : links) {
      kept |= link.variables();
    }
    MaterializedBag first = join.list(execution, half, kept);
    MaterializedBag second = join.list(execution, all & ~half, kept);
    return first.size() >= second.size()
        ? new BagPair(execution, first, second, links)
        : new BagPair(execution, second, first, links);
  }

  private JoinSums plainPass() {
    return new PlainPass(execution, join.list(execution, all, readTables));
  }

  /** Moves one table at a time while that helps, which tries every split of up to four tables. */
  private long cheapestHalf() {
    long best = 0;
    while (true) {
      long from = best;
      for (int table : Variables.list(all)) {
        long moved = from ^ Variables.of(table);
        if (moved != 0 && moved != all && (best == 0 || cost(moved) < cost(best))) {
          best = moved;
        }
      }
      if (best == from) {
        return best;
      }
    }
  }

  private double cost(long half) {
    return size(half) + size(all & ~half);
  }

  private double size(long tables) {
    return sizes.computeIfAbsent(tables, unused -> join.size(execution, tables));
  }
}
