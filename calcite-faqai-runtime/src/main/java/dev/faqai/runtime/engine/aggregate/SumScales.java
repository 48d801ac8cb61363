// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.Scales;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.bind.Selection;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.semiring.Lane;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The scale of each group's DECIMAL sum: the greatest among that group's own addends, or zero. */
final class SumScales {
  private int[] scales = {};

  void resize(int capacity) {
    scales = Arrays.copyOf(scales, capacity);
  }

  long bytes() {
    return (long) Integer.BYTES * scales.length;
  }

  int get(int group) {
    return scales[group];
  }

  void raise(int group, int scale) {
    scales[group] = Math.max(scales[group], scale);
  }

  /** Adds a lane for each product of terms that vary in scale; usually there is none. */
  List<Accumulator.Reader> addTo(Lanes lanes, Selection rows, Scope scope, Scales ofAddends) {
    List<Accumulator.Reader> readers = new ArrayList<>();
    for (var addend : ofAddends.constants().entrySet()) {
      List<Lanes.Column> scales =
          addend.getKey().stream().map(term -> negatedScales(scope, term)).toList();
      readers.add(
          scales.isEmpty()
              ? wherePresent(lanes.count(rows), addend.getValue())
              : greatest(lanes.add(Lane.of(Lane.Kind.MIN_PLUS), rows, scales), addend.getValue()));
    }
    return readers;
  }

  private Accumulator.Reader wherePresent(int count, int scale) {
    return (weights, groups) -> {
      for (int row = 0; row < groups.length; row++) {
        if (weights.get(row, count) != 0 || !weights.fitsLong(row, count)) {
          raise(groups[row], scale);
        }
      }
    };
  }

  private Accumulator.Reader greatest(int negated, int constant) {
    return (weights, groups) -> {
      for (int row = 0; row < groups.length; row++) {
        if (weights.get(row, negated) != Lane.NO_MINIMUM) {
          raise(groups[row], constant - (int) weights.get(row, negated));
        }
      }
    };
  }

  private static Lanes.Column negatedScales(Scope scope, Scalar term) {
    Column column = scope.column(term);
    long[] negated = new long[column.size()];
    Arrays.setAll(negated, row -> column.get(row) instanceof BigDecimal value ? -value.scale() : 0);
    return Lanes.Column.cells(term.input(), negated, 1);
  }
}
