// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.width.Decomposition;
import java.util.List;
import java.util.Set;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Finds the commonest kind of skew from the inputs' degrees alone. A <em>hub</em> is a value of a
 * key that alone puts more tuples into a bag than either of the two joined inputs has. There are
 * few hubs, so a decomposition that carries the key through its bags is cheap for them.
 */
final class HeavyHitters {
  private HeavyHitters() {}

  /**
   * Returns the cut that takes the most tuples out of a decomposition's bags, or null if no key has
   * both hubs and other values.
   *
   * @param used the keys not to cut again
   */
  static @Nullable HeavyLightSplit find(
      Execution execution,
      BagSizes sizes,
      Decomposition decomposition,
      Set<Long> used,
      SplitBudget budget) {
    HeavyLightSplit best = null;
    long mostTuples = 0;
    for (long bag : decomposition.bags()) {
      List<Tuples> relations = sizes.isInsideFactor(bag) ? List.of() : sizes.relations(bag);
      for (int i = 0; i < relations.size(); i++) {
        Tuples left = relations.get(i);
        for (Tuples right : relations.subList(0, i)) {
          long key = left.variables() & right.variables();
          if (key == 0 || used.contains(key)) {
            continue;
          }
          budget.spend((long) left.size() + right.size());
          PairJoin join = new PairJoin(execution, left, right);
          long rows = Math.max(left.size(), right.size());
          PairJoin.DegreeTest isHub = (leftDegree, rightDegree) -> leftDegree * rightDegree > rows;
          long tuples = join.size(isHub);
          if (tuples > mostTuples && tuples < join.size()) {
            mostTuples = tuples;
            best = join.cut(isHub);
          }
        }
      }
    }
    return best;
  }
}
