// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import dev.faqai.runtime.column.Condition;
import dev.faqai.runtime.column.Groups;
import dev.faqai.runtime.column.Inequality;
import dev.faqai.runtime.column.IntList;
import dev.faqai.runtime.column.Sides;
import dev.faqai.runtime.column.Tuples;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.search.RangeReporter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Binds a relation's remaining variables to each of its rows with the current key. Inequalities
 * against the outer levels are answered by range reporting, so rows that fail them cost nothing.
 */
final class RowLevel extends Level {
  /** A key with no more rows than this is scanned: a search would touch as much memory. */
  private static final int SCANNED_ROWS = 8;

  private final JoinState state;
  private final Index index;
  private final long[] limits;
  private final IntList reported = new IntList();
  private int[] rows;

  private RowLevel(JoinState state, Index index, List<Condition> tests) {
    super(tests);
    this.state = state;
    this.index = index;
    limits = new long[index.ranges.size()];
    rows = index.groups.rows();
  }

  /**
   * Indexes a relation.
   *
   * @param bound the variables of the outer levels
   * @param tests the conditions that this level completes
   */
  static Step step(
      Execution execution,
      int relation,
      Tuples tuples,
      Keys keys,
      long bound,
      List<Condition> tests) {
    Groups groups = Groups.of(keys.ofRows, tuples.size(), keys.count);
    int[] variables = Variables.list(tuples.variables() & ~bound);
    int scanned = Math.min(SCANNED_ROWS, execution.tuning().bruteForcePairs());
    boolean hasLargeKey =
        IntStream.range(0, keys.count)
            .anyMatch(key -> groups.starts()[key + 1] - groups.starts()[key] > scanned);
    List<Range> ranges = new ArrayList<>();
    List<Sides.Side> ownSides = new ArrayList<>();
    Sides sides = new Sides(execution, tuples);
    for (Condition test : tests) {
      if (hasLargeKey
          && test instanceof Inequality inequality
          && (inequality.variables() & bound) != 0) {
        ranges.add(
            new Range(
                inequality.termsOver(bound).toArray(Inequality.Term[]::new),
                inequality.bound() + inequality.slack()));
        ownSides.add(sides.of(inequality.termsOver(~bound)));
      }
    }
    Index index =
        new Index(
            relation,
            keys.current,
            groups,
            variables,
            Arrays.stream(variables).mapToObj(tuples::column).toArray(int[][]::new),
            ranges,
            ranges.isEmpty()
                ? null
                : RangeReporter.of(execution, tuples.size(), keys.ofRows, keys.count, ownSides),
            scanned);
    return state -> new RowLevel(state, index, tests);
  }

  @Override
  void open() {
    int key = index.currentKey.applyAsInt(state);
    rows = index.groups.rows();
    position = key < 0 ? 0 : index.groups.starts()[key];
    end = key < 0 ? 0 : index.groups.starts()[key + 1];
    if (index.reporter != null && end - position > index.scannedRows) {
      for (int i = 0; i < limits.length; i++) {
        limits[i] = index.ranges.get(i).limit(state.binding());
      }
      reported.clear();
      index.reporter.report(key, limits, reported);
      rows = reported.array();
      position = 0;
      end = reported.size();
    }
  }

  @Override
  void bind(int candidate) {
    int row = rows[candidate];
    state.rows()[index.relation] = row;
    for (int i = 0; i < index.variables.length; i++) {
      state.binding()[index.variables[i]] = index.columns[i][row];
    }
  }

  /** The key of each row (null if all are 0), and how a cursor finds its current key, or -1. */
  record Keys(int @Nullable [] ofRows, int count, ToIntFunction<JoinState> current) {}

  private record Range(Inequality.Term[] outerTerms, long bound) {
    long limit(int[] binding) {
      long limit = bound;
      for (Inequality.Term term : outerTerms) {
        limit -= term.at(binding);
      }
      return limit;
    }
  }

  private record Index(
      int relation,
      ToIntFunction<JoinState> currentKey,
      Groups groups,
      int[] variables,
      int[][] columns,
      List<Range> ranges,
      @Nullable RangeReporter reporter,
      int scannedRows) {}
}
