// SPDX-License-Identifier: Apache-2.0
package dev.faqai.bind;

import dev.faqai.load.Chunk;
import dev.faqai.load.Column;
import dev.faqai.load.ColumnBuilder;
import dev.faqai.plan.Scalar;
import dev.faqai.plan.Scalars;
import dev.faqai.plan.ValueType;
import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.exec.Execution;
import dev.faqai.runtime.exec.Memory;
import java.math.BigInteger;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/** The terms of one chunk of one input, each evaluated when it is first needed. */
@API(status = API.Status.INTERNAL)
public final class Terms implements AutoCloseable {
  private final Execution execution;
  private final Scalars scalars;
  private final Chunk chunk;
  private final Map<Scalar, Column> columns = new HashMap<>();
  private final Map<Scalar, BitSet> failures = new HashMap<>();
  private final Map<Scalar, Numbers> numbers = new HashMap<>();
  private final Memory.Hold hold;

  public Terms(Execution execution, Scalars scalars, Chunk chunk) {
    this.execution = execution;
    this.scalars = scalars;
    this.chunk = chunk;
    hold = execution.memory().hold("the values of an expression", 0);
  }

  public Chunk chunk() {
    return chunk;
  }

  /** Returns a term's values; where evaluating it failed, NULL. */
  public Column column(Scalar term) {
    Column column = columns.get(term);
    if (column == null) {
      column = evaluate(term);
      columns.put(term, column);
    }
    return column;
  }

  /** The rows on which a term throws. That is the query's error only if such a row joins. */
  public BitSet failures(Scalar term) {
    column(term);
    return failures.getOrDefault(term, new BitSet());
  }

  public Numbers numbers(Scalar term) {
    return numbers.computeIfAbsent(term, unused -> new Numbers(execution, column(term)));
  }

  private Column evaluate(Scalar term) {
    if (term.shortcut() instanceof Scalar.Identity) {
      return chunk.columns().get(term.fields().get(0).index());
    }
    hold.grow((long) Long.BYTES * chunk.size());
    if (term.shortcut() instanceof Scalar.Offset offset
        && column(offset.base()) instanceof Column.OfLongs base
        && failures(offset.base()).isEmpty()
        && staysInRange(base.extent(), offset.delta(), term.type())) {
      return new Column.OfLongs(
          term.type(),
          chunk.size(),
          base.nulls(),
          offset.delta() == 0 ? base.values() : shift(base.values(), offset.delta()),
          0);
    }
    Function<@Nullable Object[], @Nullable Object> function = scalars.compile(term);
    Column[] fields =
        term.fields().stream()
            .map(field -> chunk.columns().get(field.index()))
            .toArray(Column[]::new);
    @Nullable Object[] values = new Object[fields.length];
    ColumnBuilder builder = new ColumnBuilder(term.type(), chunk.size());
    for (int row = 0; row < chunk.size(); row++) {
      execution.poll(row);
      for (int i = 0; i < fields.length; i++) {
        values[i] = fields[i].get(row);
      }
      Object value = null;
      try {
        value = function.apply(values);
      } catch (RuntimeException e) {
        failures.computeIfAbsent(term, unused -> new BitSet()).set(row);
      }
      builder.add(value);
    }
    return builder.build();
  }

  private static boolean staysInRange(Extent extent, long delta, ValueType type) {
    return extent.isEmpty()
        || LongStream.of(extent.least(), extent.greatest())
            .allMatch(end -> type.holds(BigInteger.valueOf(end).add(BigInteger.valueOf(delta))));
  }

  private long[] shift(long[] values, long delta) {
    long[] shifted = new long[chunk.size()];
    execution.forBlocks(
        shifted.length,
        (from, to) -> {
          for (int row = from; row < to; row++) {
            shifted[row] = values[row] + delta;
          }
        });
    return shifted;
  }

  @Override
  public void close() {
    hold.close();
  }
}
