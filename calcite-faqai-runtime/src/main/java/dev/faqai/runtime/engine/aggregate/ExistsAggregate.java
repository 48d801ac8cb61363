// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Whether a group has a row: the Boolean semiring. */
final class ExistsAggregate extends AccumulatingFunction {
  ExistsAggregate(AggregateKind kind) {
    super(kind, true, Split.into(PartialResult.EXISTS));
  }

  /** It stands for a subquery, not for a call. */
  @Override
  public Set<String> sqlNames() {
    return Set.of();
  }

  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.equals(ValueType.BOOLEAN);
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new Existence();
  }

  static final class Existence extends Accumulator {
    private boolean[] found = {};

    @Override
    void resize(int capacity) {
      found = Arrays.copyOf(found, capacity);
    }

    @Override
    long bytes() {
      return found.length;
    }

    @Override
    List<ValueType> stateTypes() {
      return List.of(ValueType.BOOLEAN);
    }

    @Override
    void save(int group, @Nullable Object[] row, int offset) {
      row[offset] = found[group];
    }

    @Override
    void merge(int group, @Nullable Object[] row, int offset) {
      found[group] |= Boolean.TRUE.equals(row[offset]);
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
    void add(int group, Object[] arguments, ExactNumber count) {
      found[group] = true;
    }

    @Override
    Object result(int group) {
      return found[group];
    }
  }
}
