// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.route;

import java.io.Serializable;
import java.util.SplittableRandom;
import org.apiguardian.api.API;

/**
 * Sends rows to cells, so that every combination of rows that joins meets in exactly one. A cell
 * belongs to one of the {@link Slices}, and only ranges have several cells in a slice.
 */
@API(status = API.Status.INTERNAL)
public sealed interface Routing extends Serializable permits Grid, HotKeys, Ranges {
  /** Flink's own limit on subtasks. Cells that differ by a multiple of it are in one slice. */
  int MAX_SLICES = 1 << 15;

  static int sliceOf(int cell) {
    return cell % MAX_SLICES;
  }

  /**
   * Routes one row. If the scheme has a cut, all rows of the cut input come first, and fill the
   * boxes; the rows of the other input read them.
   */
  void route(int input, Point point, ZoneMaps boxes, SplittableRandom random, Cells cells);

  /** Hears where a row goes. */
  interface Cells {
    void send(int cell);

    /** The row matches all rows of the cell that have its key, so its total is enough. */
    void addToTotal(int cell);
  }
}
