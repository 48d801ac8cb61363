// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import dev.faqai.runtime.engine.load.ChunkCodec;
import dev.faqai.runtime.engine.plan.AggregateFunction;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.ValueType;
import java.io.Serializable;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.IntFunction;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Merges the states that an aggregate has reached on disjoint parts of a join, wherever those were
 * evaluated, and reads the result.
 *
 * @param aggregate the aggregate itself, with the type that its result is to have
 */
@API(status = API.Status.INTERNAL)
public record AggregateStates(AggregateSpec aggregate, RoundingMode rounding)
    implements Serializable {
  /** Null is the state of no rows. */
  public byte[] merge(byte @Nullable [] first, byte @Nullable [] second) {
    return save(load(load(start(), first), second), 0);
  }

  public @Nullable Object result(byte @Nullable [] state) {
    return load(start(), state).result(0);
  }

  private Accumulator start() {
    Accumulator accumulator = Accumulator.of(aggregate, rounding);
    accumulator.resize(1);
    return accumulator;
  }

  private static Accumulator load(Accumulator accumulator, byte @Nullable [] state) {
    if (state != null) {
      accumulator.merge(0, ChunkCodec.decodeRow(accumulator.stateTypes(), state), 0);
    }
    return accumulator;
  }

  private static byte[] save(Accumulator accumulator, int group) {
    List<ValueType> types = accumulator.stateTypes();
    @Nullable Object[] row = new Object[types.size()];
    accumulator.makePortable(group);
    accumulator.save(group, row, 0);
    return ChunkCodec.encodeRow(types, row);
  }

  /** The function whose result is the state of another, which has a result of some type. */
  static final class StateOf extends AccumulatingFunction {
    private final AggregateFunction whole;
    private final ValueType type;

    StateOf(AggregateFunction whole, ValueType type) {
      super(whole.kind(), whole.isIdempotent(), Split.into(PartialResult.STATE));
      this.whole = whole;
      this.type = type;
    }

    @Override
    public int degree() {
      return whole.degree();
    }

    @Override
    Accumulator accumulator(AggregateSpec aggregate, RoundingMode rounding) {
      return Accumulator.of(aggregate.withFunction(whole, type), rounding);
    }

    @Override
    IntFunction<@Nullable Object> results(Accumulator accumulator, int groups) {
      // Saving changes the accumulator, and blocks of rows are made on several threads.
      return group -> {
        synchronized (accumulator) {
          return save(accumulator, group);
        }
      };
    }
  }
}
