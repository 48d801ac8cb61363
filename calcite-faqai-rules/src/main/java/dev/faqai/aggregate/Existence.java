// SPDX-License-Identifier: Apache-2.0
package dev.faqai.aggregate;

import dev.faqai.bind.Exact;
import dev.faqai.bind.Scope;
import dev.faqai.plan.Arithmetic;
import java.util.Arrays;
import java.util.List;

/** Whether a group has a row: the Boolean semiring. */
final class Existence extends Accumulator {
  private boolean[] found = {};

  @Override
  void resize(int capacity) {
    found = Arrays.copyOf(found, capacity);
  }

  @Override
  long bytesPerGroup() {
    return 1;
  }

  @Override
  Factorization factorize(Scope scope, List<Arithmetic> arguments) {
    return (lanes, rows) -> {
      int lane = lanes.existence(rows);
      return (weights, groups) -> {
        for (int row = 0; row < groups.length; row++) {
          found[groups[row]] |= weights.get(row, lane) != 0;
        }
      };
    };
  }

  @Override
  void add(int group, Object[] arguments, Exact count) {
    found[group] = true;
  }

  @Override
  Object result(int group) {
    return found[group];
  }
}
