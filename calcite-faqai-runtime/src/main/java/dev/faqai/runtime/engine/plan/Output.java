// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import org.apiguardian.api.API;

/** What an operator returns for its join. Each row has the keys, and then the aggregates. */
@API(status = API.Status.INTERNAL)
public enum Output {
  /** A row for each group of each grouping set. */
  GROUPS,
  /** A row for each row of the first input, even one that joins with nothing. */
  PER_ROW,
  /** A row for each row of the join; there are no aggregates. */
  ROWS
}
