// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.bind;

import dev.faqai.runtime.column.Extent;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.load.ColumnBuilder;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Scalars;
import dev.faqai.runtime.engine.plan.ValueType;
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
  private final @Nullable Terms wider;
  private final @Nullable BitSet rows;

  public Terms(Execution execution, Scalars scalars, Chunk chunk) {
    this(execution, scalars, chunk, null, null);
  }

  private Terms(
      Execution execution,
      Scalars scalars,
      Chunk chunk,
      @Nullable Terms wider,
      @Nullable BitSet rows) {
    this.wider = wider;
    this.rows = rows;
    this.execution = execution;
    this.scalars = scalars;
    this.chunk = chunk;
    hold = execution.memory().hold("the values of an expression", 0);
  }

  public Chunk chunk() {
    return chunk;
  }

  /**
   * Returns the same terms, of which the costly ones that have no values yet get them on some rows
   * only, and are NULL on the others. It needs no closing.
   */
  Terms onlyOn(BitSet some) {
    return new Terms(execution, scalars, chunk, this, some);
  }

  boolean isEvaluated(Scalar term) {
    return columns.containsKey(term) || (wider != null && wider.isEvaluated(term));
  }

  private Terms ownerOf(Scalar term) {
    return wider == null || columns.containsKey(term) || (term.costly() && !wider.isEvaluated(term))
        ? this
        : wider.ownerOf(term);
  }

  /** Returns a term's values; where evaluating it failed, NULL. */
  public Column column(Scalar term) {
    Terms owner = ownerOf(term);
    Column column = owner.columns.get(term);
    if (column == null) {
      column = owner.evaluate(term);
      owner.columns.put(term, column);
    }
    return column;
  }

  /** The rows on which a term throws. That is the query's error only if such a row joins. */
  public BitSet failures(Scalar term) {
    column(term);
    return ownerOf(term).failures.getOrDefault(term, new BitSet());
  }

  public Numbers numbers(Scalar term) {
    Column column = column(term);
    return ownerOf(term).numbers.computeIfAbsent(term, unused -> new Numbers(execution, column));
  }

  private Column evaluate(Scalar term) {
    if (term.shortcut() instanceof Scalar.Identity) {
      return chunk.columns().get(term.fields().get(0).index());
    }
    hold.grow(wider == null ? (long) Long.BYTES * chunk.size() : 0);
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
      if (rows != null && !rows.get(row)) {
        builder.add(null);
        continue;
      }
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
