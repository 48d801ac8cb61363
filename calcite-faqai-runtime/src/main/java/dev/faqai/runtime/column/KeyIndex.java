// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.column;

import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import dev.faqai.runtime.semiring.Weights;
import java.util.Arrays;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Gives each combination of some variables a dense key, so that joins and groupings see a single
 * int. Built in linear time. A key below {@link #count} need not have a tuple. Where keys come as
 * an array, null stands for "all zero", the key of the empty set of variables.
 */
@API(status = API.Status.INTERNAL)
public final class KeyIndex {
  /** Codes serve as keys unless their domain is this many times the number of tuples. */
  private static final int SPARSITY = 4;

  /** Blocks get their own sums only if each has this many rows to a key. */
  private static final int ROWS_PER_PRIVATE_SUM = 16;

  private final Execution execution;
  private final int size;
  private final int[] variables;
  private final int[] domains;
  private final @Nullable LongDictionary[] dictionaries;
  private final int @Nullable [] keys;
  private final int count;

  public KeyIndex(Execution execution, Tuples tuples, long subset) {
    this.execution = execution;
    size = tuples.size();
    variables = Variables.list(subset);
    domains = Arrays.stream(variables).map(tuples::domain).toArray();
    dictionaries = new LongDictionary[variables.length];
    int[] combined = null;
    int combinations = 1;
    for (int i = 0; i < variables.length; i++) {
      int[] codes = tuples.column(variables[i]);
      if (combined == null && domains[i] <= (long) SPARSITY * size) {
        combined = codes;
        combinations = domains[i];
      } else {
        LongDictionary dictionary =
            new LongDictionary(0, (long) combinations * domains[i] - 1, size);
        combined = extend(combined, codes, domains[i], dictionary);
        combinations = dictionary.size();
        dictionaries[i] = dictionary;
      }
    }
    keys = combined;
    count = combinations;
  }

  private int[] extend(
      int @Nullable [] prefix, int[] codes, long domain, LongDictionary dictionary) {
    int[] extended = new int[size];
    try (Memory.Hold hold = execution.memory().hold("a join key", 0)) {
      for (int row = 0; row < size; row++) {
        if ((row & 0xfff) == 0) {
          execution.checkCancelled();
          hold.resize((long) dictionary.size() * LongDictionary.BYTES_PER_VALUE);
        }
        extended[row] =
            dictionary.add(prefix == null ? codes[row] : prefix[row] * domain + codes[row]);
      }
    }
    return extended;
  }

  /** The key of each indexed tuple. */
  public int @Nullable [] keys() {
    return keys;
  }

  public int count() {
    return count;
  }

  /** Returns the key of each of some other tuples, or -1 where it is certain that none matches. */
  public int @Nullable [] find(Tuples others) {
    int[] found = null;
    for (int i = 0; i < variables.length; i++) {
      int[] codes = others.column(variables[i]);
      LongDictionary dictionary = dictionaries[i];
      found = dictionary == null ? codes : find(found, codes, domains[i], dictionary);
    }
    return found;
  }

  private int[] find(int @Nullable [] prefix, int[] codes, long domain, LongDictionary dictionary) {
    int[] found = new int[codes.length];
    execution.forBlocks(
        codes.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            // A missing prefix makes the combination negative, so it is missing too.
            found[row] =
                dictionary.find(prefix == null ? codes[row] : prefix[row] * domain + codes[row]);
          }
        });
    return found;
  }

  /** Returns the key of one tuple, whose codes are indexed by variable, or -1. */
  public int find(int[] binding) {
    int key = 0;
    for (int i = 0; i < variables.length; i++) {
      LongDictionary dictionary = dictionaries[i];
      int code = binding[variables[i]];
      key = dictionary == null ? code : dictionary.find((long) key * domains[i] + code);
    }
    return key;
  }

  /**
   * Splits each key by a value for each tuple. Every key of the result has a tuple, and other
   * tuples cannot be found in it.
   */
  public KeyIndex refinedBy(long[] values) {
    LongDictionary dictionary = new LongDictionary();
    int[] codes = new int[size];
    for (int row = 0; row < size; row++) {
      execution.poll(row);
      codes[row] = dictionary.add(values[row]);
    }
    Tuples pairs = Tuples.of(size).with(0, codes, dictionary.size());
    if (keys != null) {
      pairs = pairs.with(1, keys, count);
    }
    return new KeyIndex(execution, pairs, pairs.variables());
  }

  /** Returns the number of tuples of each key. */
  public int[] sizes() {
    return Groups.sizes(keys, size, count);
  }

  /** Returns the first row of every key that has one, ascending. */
  public int[] firstRows() {
    if (keys == null) {
      return new int[Math.min(size, 1)];
    }
    boolean[] seen = new boolean[count];
    IntList first = new IntList();
    for (int row = 0; row < size && first.size() < count; row++) {
      if (!seen[keys[row]]) {
        seen[keys[row]] = true;
        first.add(row);
      }
    }
    return first.toArray();
  }

  /** Returns, for each of some rows, the sum of the weights of all tuples with its key. */
  public Weights sumAt(int[] rows, Weights weights) {
    return sum(weights)
        .select(execution, keys == null ? null : Rows.gather(execution, keys, rows), rows.length);
  }

  /** Returns the sum of the tuples' weights for each key. */
  public Weights sum(Weights weights) {
    int blockRows =
        (int)
            Math.min(
                Math.max(size, 1),
                Math.max(execution.tuning().parallelRows(), (long) ROWS_PER_PRIVATE_SUM * count));
    Weights[] sums = new Weights[Math.max(1, (size + blockRows - 1) / blockRows)];
    execution.forEach(
        sums.length,
        size,
        block -> {
          Weights sum = new Weights(weights.layout(), count);
          int end = (int) Math.min(size, (block + 1L) * blockRows);
          for (int row = block * blockRows; row < end; row++) {
            sum.add(keys == null ? 0 : keys[row], weights, row);
          }
          sums[block] = sum;
        });
    for (int block = 1; block < sums.length; block++) {
      for (int key = 0; key < count; key++) {
        sums[0].add(key, sums[block], key);
      }
    }
    return sums[0];
  }
}
