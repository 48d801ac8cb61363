// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import com.google.common.primitives.Ints;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.semiring.Weights;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** A batch of a pass's answers, each with a row of the inputs that has its free values. */
@API(status = API.Status.INTERNAL)
public final class Answers {
  private final Weights weights;
  private final int size;
  private final int[] inputs;
  private final int[][] rows;
  private final int[] binding = new int[Variables.LIMIT];

  Answers(Weights weights, int size, SortedMap<Integer, int[]> rows) {
    this.weights = weights;
    this.size = size;
    inputs = Ints.toArray(rows.keySet());
    this.rows = rows.values().toArray(int[][]::new);
  }

  public int size() {
    return size;
  }

  public Weights weights() {
    return weights;
  }

  /** Returns a copy of consecutive answers, unless that is all of them. */
  public Answers slice(int from, int to) {
    if (to - from == size) {
      return this;
    }
    SortedMap<Integer, int[]> sliced = new TreeMap<>();
    for (int i = 0; i < inputs.length; i++) {
      sliced.put(inputs[i], Arrays.copyOfRange(rows[i], from, to));
    }
    return new Answers(weights.slice(from, to), to - from, sliced);
  }

  /** Returns each answer's row of an input that has a free variable. */
  public int[] rows(int input) {
    return rows[Arrays.binarySearch(inputs, input)];
  }

  /** Returns one answer's rows by input, in an array that the next call reuses. */
  public int[] binding(int answer) {
    for (int i = 0; i < inputs.length; i++) {
      binding[inputs[i]] = rows[i][answer];
    }
    return binding;
  }
}
