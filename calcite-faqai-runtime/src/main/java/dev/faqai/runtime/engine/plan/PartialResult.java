// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.plan;

import org.apiguardian.api.API;

/** What a part of a join can contribute to an aggregate. A host needs to know only these. */
@API(status = API.Status.INTERNAL)
public enum PartialResult {
  COUNT,
  SUM,
  SUM0,
  MIN,
  MAX,
  EXISTS,
  /** An accumulator's state as bytes, which only {@code AggregateStates} can merge and read. */
  STATE;

  /** Whether it adds up an argument. */
  public boolean isSum() {
    return this == SUM || this == SUM0;
  }
}
