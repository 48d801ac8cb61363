// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import dev.faqai.runtime.column.Variables;
import java.util.Random;

/** Random small tables with random inequalities, and their probability by enumeration. */
record PossibleWorlds(int[][] values, double[][] chances, int[][] gaps) {
  static PossibleWorlds random(Random random, int tables, double density) {
    int[][] values = new int[tables][];
    double[][] chances = new double[tables][];
    for (int t = 0; t < tables; t++) {
      values[t] = random.ints(1 + random.nextInt(12 / tables + 1), 0, 4).toArray();
      chances[t] =
          random.ints(values[t].length, 0, 12).mapToDouble(i -> Math.min(1, i / 10.0)).toArray();
    }
    int[][] gaps = InequalityGraph.noGaps(tables);
    for (int first = 0; first < tables; first++) {
      for (int second = 0; second < tables; second++) {
        if (first != second && random.nextDouble() < density) {
          gaps[first][second] = random.nextInt(4) == 0 ? 1 : 0;
        }
      }
    }
    return new PossibleWorlds(values, chances, gaps);
  }

  double probability() {
    return sumWorlds(new int[values.length], 0);
  }

  private double sumWorlds(int[] present, int table) {
    if (table == values.length) {
      return hasAnswer(present, new int[values.length], 0) ? 1 : 0;
    }
    double sum = 0;
    for (present[table] = 0; present[table] < 1 << values[table].length; present[table]++) {
      double chance = 1;
      for (int row = 0; row < values[table].length; row++) {
        chance *=
            Variables.contains(present[table], row) ? chances[table][row] : 1 - chances[table][row];
      }
      sum += chance == 0 ? 0 : chance * sumWorlds(present, table + 1);
    }
    return sum;
  }

  private boolean hasAnswer(int[] present, int[] chosen, int table) {
    if (table == values.length) {
      return true;
    }
    for (int row : Variables.list(present[table])) {
      chosen[table] = values[table][row];
      boolean fits = true;
      for (int earlier = 0; earlier < table; earlier++) {
        fits &= holds(chosen, earlier, table) && holds(chosen, table, earlier);
      }
      if (fits && hasAnswer(present, chosen, table + 1)) {
        return true;
      }
    }
    return false;
  }

  private boolean holds(int[] chosen, int lesser, int greater) {
    int gap = gaps[lesser][greater];
    return gap == InequalityGraph.NONE || chosen[lesser] + gap <= chosen[greater];
  }
}
