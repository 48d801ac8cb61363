// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.semiring.Weights;
import java.math.BigInteger;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** How many rows a join has. */
@API(status = API.Status.INTERNAL)
public final class JoinRowCounts {
  private @Nullable BigInteger joinRows;

  /** Counting the join can cost a pass, so it is done only on request. */
  public JoinRowCounts(boolean countsJoin) {
    joinRows = countsJoin ? BigInteger.ZERO : null;
  }

  boolean countsJoin() {
    return joinRows != null;
  }

  /** Adds a lane of counts. */
  public void countJoin(Weights weights, int lane, int size) {
    for (int row = 0; row < size && joinRows != null; row++) {
      joinRows = joinRows.add(weights.getInteger(row, lane));
    }
  }

  /** Notes that a pass found out only which rows exist. */
  void loseCount() {
    joinRows = null;
  }

  public @Nullable BigInteger joinRows() {
    return joinRows;
  }
}
