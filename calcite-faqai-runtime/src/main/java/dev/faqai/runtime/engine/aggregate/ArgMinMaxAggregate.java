// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.engine.bind.Codes;
import dev.faqai.runtime.engine.bind.OrderKeys;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.semiring.Lane;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * ARG_MIN and ARG_MAX. A lane finds the least of "rank of the key, then row of the value", so the
 * two may come from different inputs. Of equal keys, the first row of a chunk wins.
 */
final class ArgMinMaxAggregate extends AccumulatingFunction {
  ArgMinMaxAggregate(AggregateKind kind) {
    super(kind, true, Split.into(PartialResult.STATE));
  }

  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return arguments.get(1).isOrdered()
        && result.isOrdered()
        && arguments.get(0).kind() == result.kind();
  }

  @Override
  public boolean factorizes(List<Arithmetic> arguments) {
    return arguments.stream().allMatch(argument -> argument.leaf() != null);
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new Best(aggregate);
  }

  private static final class Best extends BestRows {
    Best(AggregateSpec aggregate) {
      super(
          aggregate.arguments().stream().map(Scalar::type).toList(),
          aggregate.function().kind() == AggregateKind.ARG_MIN);
    }

    @Override
    @Nullable Factorization factorize(Scope scope, List<Arithmetic> arguments) {
      Scalar value = arguments.get(0).leaf();
      Scalar key = arguments.get(1).leaf();
      if (value == null || key == null || !value.isTerm() || !key.isTerm()) {
        return null;
      }
      Column keyColumn = scope.column(key);
      long valueRows = scope.size(value.input());
      Codes ranked =
          OrderKeys.forExtremes(scope.execution(), keyColumn)
              .ranks(scope.execution(), List.of(keyColumn));
      int[] rankOfRow = ranked.ofRows().get(0);
      long[] ranks = Arrays.stream(rankOfRow).mapToLong(rank -> sign * valueRows * rank).toArray();
      List<Lanes.Column> columns =
          List.of(
              Lanes.Column.cells(key.input(), ranks, 1),
              Lanes.Column.cells(value.input(), LongStream.range(0, valueRows).toArray(), 1));
      int[] examples = new int[ranked.count()];
      // A NULL has some key too, and must not stand for its rank.
      IntStream.range(0, rankOfRow.length)
          .filter(row -> !keyColumn.nulls().get(row))
          .forEach(row -> examples[rankOfRow[row]] = row);
      return (lanes, rows) -> {
        int lane = lanes.add(Lane.of(Lane.Kind.MIN_PLUS), rows, columns);
        return (weights, groups) -> {
          for (int row = 0; row < groups.length; row++) {
            long least = weights.get(row, lane);
            if (least != Lane.NO_MINIMUM) {
              offer(
                  groups[row],
                  requireNonNull(scope.column(value).get((int) Math.floorMod(least, valueRows))),
                  requireNonNull(
                      scope
                          .column(key)
                          .get(examples[(int) (sign * Math.floorDiv(least, valueRows))])));
            }
          }
        };
      };
    }
  }
}
