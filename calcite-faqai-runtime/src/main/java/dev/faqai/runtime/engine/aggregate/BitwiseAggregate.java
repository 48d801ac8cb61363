// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.semiring.Lane;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.checkerframework.checker.nullness.qual.Nullable;

/** BIT_OR, BIT_XOR, and BIT_AND as the complement of the "or" of the complements. */
final class BitwiseAggregate extends AccumulatingFunction {
  BitwiseAggregate(AggregateKind kind) {
    super(kind, kind != AggregateKind.BIT_XOR, Split.into(PartialResult.STATE));
  }

  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return arguments.get(0).isInteger() && result.isInteger();
  }

  @Override
  public boolean factorizes(List<Arithmetic> arguments) {
    return arguments.stream().allMatch(argument -> argument.leaf() != null);
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new Bits(aggregate);
  }

  private static final class Bits extends Accumulator {
    private final ValueType type;
    private final boolean exclusive;
    private final long flip;
    private final BitSet present = new BitSet();
    private long[] bits = {};

    Bits(AggregateSpec aggregate) {
      type = aggregate.type();
      exclusive = aggregate.function().kind() == AggregateKind.BIT_XOR;
      flip = aggregate.function().kind() == AggregateKind.BIT_AND ? -1 : 0;
    }

    @Override
    void resize(int capacity) {
      present.clear(Math.min(capacity, bits.length), bits.length);
      bits = Arrays.copyOf(bits, capacity);
    }

    @Override
    long bytes() {
      return (long) Long.BYTES * bits.length;
    }

    @Override
    List<ValueType> stateTypes() {
      return List.of(ValueType.BIGINT);
    }

    @Override
    void save(int group, @Nullable Object[] row, int offset) {
      row[offset] = present.get(group) ? bits[group] : null;
    }

    @Override
    void merge(int group, @Nullable Object[] row, int offset) {
      if (row[offset] instanceof Long saved) {
        merge(group, saved);
      }
    }

    @Override
    @Nullable Factorization factorize(Scope scope, List<Arithmetic> arguments) {
      Scalar term = arguments.get(0).leaf();
      if (term == null || !term.isTerm()) {
        return null;
      }
      long[] values =
          Arrays.stream(scope.numbers(term).cells(scope.execution()))
              .map(value -> value ^ flip)
              .toArray();
      return (lanes, rows) -> {
        int lane =
            lanes.add(
                Lane.of(exclusive ? Lane.Kind.XOR : Lane.Kind.OR),
                rows,
                List.of(Lanes.Column.cells(term.input(), values, 1)));
        int presence = exclusive ? lanes.count(rows) : lanes.existence(rows);
        return (weights, groups) -> {
          for (int row = 0; row < groups.length; row++) {
            if (weights.get(row, presence) != 0 || !weights.fitsLong(row, presence)) {
              merge(groups[row], weights.get(row, lane));
            }
          }
        };
      };
    }

    @Override
    void add(int group, Object[] arguments, ExactNumber count) {
      merge(
          group,
          exclusive && !count.in(ExactNumber.ONE).testBit(0)
              ? 0
              : ValueType.unbox(arguments[0]) ^ flip);
    }

    private void merge(int group, long value) {
      present.set(group);
      bits[group] = exclusive ? bits[group] ^ value : bits[group] | value;
    }

    @Override
    @Nullable Object result(int group) {
      return present.get(group) ? type.box(bits[group] ^ flip) : null;
    }
  }
}
