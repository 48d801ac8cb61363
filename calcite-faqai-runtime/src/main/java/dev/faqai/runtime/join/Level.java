// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.join;

import dev.faqai.runtime.column.Condition;
import java.util.List;

/** One loop of a nested join. It belongs to one cursor, whose binding it reads and extends. */
abstract class Level {
  private final Condition[] tests;
  int position;
  int end;

  Level(List<Condition> tests) {
    this.tests = tests.toArray(Condition[]::new);
  }

  /** Finds the candidates under the outer levels' binding, and sets position and end. */
  abstract void open();

  /** Binds this level's variables to a candidate. */
  abstract void bind(int candidate);

  /** Tests the conditions that this level completes. */
  final boolean accepts(int[] binding) {
    return Condition.allHold(tests, binding);
  }

  /** The indexes of a level, which all cursors share. */
  @FunctionalInterface
  interface Step {
    Level start(JoinState state);
  }
}
