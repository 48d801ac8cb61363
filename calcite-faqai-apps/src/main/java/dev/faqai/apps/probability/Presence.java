// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import dev.faqai.runtime.column.Rows;
import java.util.Arrays;

/**
 * What matters of a table: the paper's unary factor S.
 *
 * @param values ascending, and different
 * @param chances for each value, the probability that some row with it is present; never zero
 */
record Presence(int[] values, double[] chances) {
  /** Takes each row's value, a rank below {@code ranks} or -1 for none, and its probability. */
  static Presence of(int[] values, int ranks, double[] probabilities) {
    double[] chances = new double[ranks];
    for (int row = 0; row < values.length; row++) {
      if (values[row] >= 0) {
        // Unlike 1 - (1 - a)(1 - b), this keeps the digits of tiny probabilities.
        chances[values[row]] += probabilities[row] * (1 - chances[values[row]]);
      }
    }
    return of(chances);
  }

  private static Presence of(double[] chanceOfRank) {
    int[] values = Rows.where(chanceOfRank.length, rank -> chanceOfRank[rank] > 0);
    return new Presence(values, Arrays.stream(values).mapToDouble(i -> chanceOfRank[i]).toArray());
  }

  int size() {
    return values.length;
  }

  /** Returns the position of the first value that is at least {@code least}. */
  int positionOf(int least) {
    int found = Arrays.binarySearch(values, least);
    return found >= 0 ? found : -found - 1;
  }

  /** Returns the presence of a value in both of two tables. */
  Presence and(Presence other) {
    double[] both = new double[size() == 0 ? 0 : values[size() - 1] + 1];
    for (int i = 0; i < size(); i++) {
      int match = Arrays.binarySearch(other.values, values[i]);
      both[values[i]] = match < 0 ? 0 : chances[i] * other.chances[match];
    }
    return of(both);
  }
}
