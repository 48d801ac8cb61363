// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.load.Block;
import dev.faqai.runtime.engine.load.SpillFile;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import org.apiguardian.api.API;

/**
 * When the hash tables of one aggregation are full, and where they go then.
 *
 * @param sharers how many aggregations fill up side by side
 */
@API(status = API.Status.INTERNAL)
public record SpillContext(Execution execution, SpillFile file, int sharers) {
  /** Tables get what the inputs leave of this share of the memory; the rest is for bags. */
  private static final double SHARE = 0.75;

  private static final double LEAST_SHARE = 0.2;

  /** Fewer entries take less of the heap than tracking them in the file would. */
  private static final int LEAST_BYTES = 1 << 14;

  /** A table is looked at this many times while it fills. */
  private static final int STEPS = 4;

  /** The bytes that the tables may take, as of now. */
  long room() {
    Memory memory = execution.memory();
    double limit = (double) memory.limit();
    double room = Math.max(LEAST_SHARE * limit, SHARE * limit - (double) memory.expected());
    return Math.max(LEAST_BYTES, (long) room / sharers);
  }

  boolean isFull(long entries, long bytes) {
    return entries > 1 && (entries > execution.tuning().chunkRows() || bytes > room());
  }

  /** How much may be added between two looks at a table. */
  Block.Size step() {
    return new Block.Size(execution.tuning().chunkRows(), room() / STEPS, 0);
  }
}
