// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.split;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.KeyIndex;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.util.Arrays;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * The join of two lists of distinct tuples that share a variable or none, counted before it is
 * built.
 */
final class PairJoin {
  private final Execution execution;
  private final Tuples left;
  private final Tuples right;
  private final KeyIndex index;
  private final int @Nullable [] leftKeys;
  private final int[] leftDegrees;
  private final int[] rightDegrees;

  PairJoin(Execution execution, Tuples left, Tuples right) {
    this.execution = execution;
    this.left = left;
    this.right = right;
    index = new KeyIndex(execution, right, left.variables() & right.variables());
    leftKeys = index.find(left);
    leftDegrees = Groups.sizes(leftKeys, left.size(), index.count());
    rightDegrees = index.sizes();
  }

  /** A property of a key's value, given how many tuples have it on either side. */
  @FunctionalInterface
  interface DegreeTest {
    boolean holds(long leftDegree, long rightDegree);
  }

  long size() {
    return size((leftDegree, rightDegree) -> true);
  }

  /** Counts the joined tuples whose key passes a test. */
  long size(DegreeTest test) {
    long size = 0;
    for (int key = 0; key < rightDegrees.length; key++) {
      if (test.holds(leftDegrees[key], rightDegrees[key])) {
        size += (long) leftDegrees[key] * rightDegrees[key];
      }
    }
    return size;
  }

  /**
   * Returns the cut whose heavy keys are those that pass a test. The sides must share a variable.
   */
  HeavyLightSplit cut(DegreeTest isHeavy) {
    int[] keys = requireNonNull(index.keys());
    int[] rows =
        Arrays.stream(index.firstRows())
            .filter(row -> isHeavy.holds(leftDegrees[keys[row]], rightDegrees[keys[row]]))
            .toArray();
    return new HeavyLightSplit(
        right.keep(left.variables()).select(execution, rows).knownDistinct());
  }

  Tuples build() {
    int size = Memory.arrayLength(size());
    Groups groups = Groups.of(index.keys(), right.size(), index.count());
    int[] leftRows = new int[size];
    int[] rightRows = new int[size];
    int next = 0;
    for (int row = 0; row < left.size(); row++) {
      execution.poll(row);
      int key = leftKeys == null ? 0 : leftKeys[row];
      if (key >= 0) {
        int degree = rightDegrees[key];
        Arrays.fill(leftRows, next, next + degree, row);
        System.arraycopy(groups.rows(), groups.starts()[key], rightRows, next, degree);
        next += degree;
      }
    }
    return Tuples.of(size)
        .withColumns(execution, left, left.variables(), leftRows)
        .withColumns(execution, right, right.variables() & ~left.variables(), rightRows)
        .knownDistinct();
  }
}
