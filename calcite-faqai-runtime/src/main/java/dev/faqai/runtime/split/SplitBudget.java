// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import dev.faqai.runtime.column.LongDictionary;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;

/**
 * What splitting may still spend, in tuples read or written and in memory. Each part gets a fixed
 * share of the cost of evaluating it unsplit, within what its ancestors have left. So where
 * splitting does not help, it wastes no more than that share.
 */
final class SplitBudget {
  /** Parts and tables may take this share of the memory; the rest is for evaluating them. */
  private static final int MEMORY_SHARE = 4;

  /** The keys and row lists that exist while a table is built. */
  private static final int WORKING_BYTES_PER_TUPLE = 16 + LongDictionary.BYTES_PER_VALUE;

  private final Account account;
  private final double deadline;

  /** The totals of one plan. */
  private static final class Account {
    private final Execution execution;
    private final Memory.Hold hold;
    private final long room;
    private long spent;
    private long bytes;

    Account(Execution execution, Memory.Hold hold) {
      this.execution = execution;
      this.hold = hold;
      Memory memory = execution.memory();
      room = Math.min(memory.limit() / MEMORY_SHARE, memory.available() / 2);
    }
  }

  private SplitBudget(Account account, double deadline) {
    this.account = account;
    this.deadline = deadline;
  }

  /** Opens an account whose memory is reserved through {@code hold}. */
  static SplitBudget unlimited(Execution execution, Memory.Hold hold) {
    return new SplitBudget(new Account(execution, hold), Double.POSITIVE_INFINITY);
  }

  /** Returns a budget on the same account that ends after at most this many more tuples. */
  SplitBudget atMost(double tuples) {
    return new SplitBudget(account, Math.min(deadline, (double) account.spent + tuples));
  }

  /** Whether there is time and memory to make this many tuples over the given variables. */
  boolean affords(double tuples, long variables) {
    double bytes = tuples * (Integer.BYTES * Long.bitCount(variables) + WORKING_BYTES_PER_TUPLE);
    return (double) account.spent + tuples <= deadline
        && (double) account.bytes + bytes <= (double) account.room
        && tuples < 1 << 30;
  }

  /** Records work, and adds it to the run's counters. */
  void spend(long tuples) {
    account.execution.counters().countTuples(tuples);
    spendUncounted(tuples);
  }

  /** Records work that the run's counters have already, or that reads no tuple. */
  void spendUncounted(long steps) {
    account.execution.checkCancelled();
    account.spent += steps;
  }

  /** Records that new tuples stay in memory, and returns them. */
  Tuples keep(Tuples tuples) {
    account.bytes += tuples.bytes();
    account.hold.resize(account.bytes);
    return tuples;
  }

  long bytesKept() {
    return account.bytes;
  }

  /** Records that no more than this many bytes are still in use. */
  void releaseDownTo(long bytes) {
    account.bytes = Math.min(account.bytes, bytes);
    account.hold.resize(account.bytes);
  }
}
