// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.join;

import dev.faqai.runtime.column.Factor;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.semiring.Lane;
import dev.faqai.runtime.semiring.LaneColumns;
import dev.faqai.runtime.semiring.Layout;
import java.util.ArrayList;
import java.util.List;

/**
 * One of two adjacent bags, as range searches see it.
 *
 * @param tuples the bag's rows, the key that it shares with the other bag, and its position
 * @param position the variable that numbers the tuples
 * @param partners for each tuple, how many of the other bag's it joins, duplicates included
 */
record SearchBag(MaterializedBag bag, Tuples tuples, int position, double[] partners) {
  /** The variables of a pair of halves; those of the tables and their keys come before them. */
  static final int KNOT = JoinedTables.MOST_VARIABLES;

  static final int KEY = KNOT + 1;
  static final int LEFT = KNOT + 2;
  static final int RIGHT = KNOT + 3;

  int size() {
    return bag.size();
  }

  Inequality.Term term(long[] values) {
    return new Inequality.Term(position, values, 1);
  }

  /** Returns the tuples, weighted by their counts and then by those times each column. */
  Factor points(List<double[]> columns) {
    List<Lane> lanes = new ArrayList<>(JoinedTables.COUNT.lanes());
    columns.forEach(column -> lanes.add(Lane.of(Lane.Kind.FLOAT_SUM)));
    long[] counts = bag.counts();
    LaneColumns weights = new LaneColumns(new Layout(lanes)).times(0, counts, 1);
    for (int i = 0; i < columns.size(); i++) {
      double[] column = columns.get(i);
      long[] cells = new long[counts.length];
      for (int tuple = 0; tuple < cells.length; tuple++) {
        cells[tuple] = Double.doubleToRawLongBits(counts[tuple] * column[tuple]);
      }
      weights.times(1 + i, cells, 1);
    }
    return new Factor(tuples, weights);
  }
}
