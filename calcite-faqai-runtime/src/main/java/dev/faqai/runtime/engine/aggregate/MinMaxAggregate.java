// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.engine.bind.IntegerForm;
import dev.faqai.runtime.engine.bind.Numbers;
import dev.faqai.runtime.engine.bind.OrderKeys;
import dev.faqai.runtime.engine.bind.RangeAnalysis;
import dev.faqai.runtime.engine.bind.Scales;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.semiring.Lane;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.checkerframework.checker.nullness.qual.Nullable;

/** MIN and MAX. */
final class MinMaxAggregate extends AccumulatingFunction {
  MinMaxAggregate(AggregateKind kind) {
    super(
        kind, true, Split.into(kind == AggregateKind.MIN ? PartialResult.MIN : PartialResult.MAX));
  }

  /** Any value will do for ANY_VALUE, and the greatest is the one that Calcite picks. */
  @Override
  public Set<String> sqlNames() {
    return kind == AggregateKind.MAX ? Set.of("MAX", "ANY_VALUE") : Set.of("MIN");
  }

  @Override
  public boolean accepts(List<ValueType> arguments, ValueType result) {
    return result.isOrdered() && arguments.get(0).kind() == result.kind();
  }

  @Override
  public boolean factorizes(List<Arithmetic> arguments) {
    Polynomial polynomial = Polynomial.of(arguments.get(0));
    return polynomial != null && (polynomial.isLinear() || polynomial.products().size() == 1);
  }

  @Override
  Accumulator accumulator(AggregateSpec aggregate, RoundingMode mode) {
    return new MinMaxAccumulator(aggregate.type(), kind == AggregateKind.MIN);
  }

  /** Finds that of one term by its order keys, of a sum by min-plus, of a product by its hull. */
  private static final class MinMaxAccumulator extends BestRows {
    private final ValueType type;

    MinMaxAccumulator(ValueType type, boolean isLeast) {
      super(List.of(type), isLeast);
      this.type = type;
    }

    @Override
    @Nullable Factorization factorize(Scope scope, List<Arithmetic> arguments) {
      Arithmetic argument = arguments.get(0);
      Scalar leaf = argument.leaf();
      if (leaf != null && leaf.isConstant()) {
        return minimum(Lane.Kind.MIN_PLUS, List.of(), key -> requireNonNull(scope.constant(leaf)));
      } else if (leaf != null && isDecimal() && scope.numbers(leaf).variesInScale()) {
        return ofFirstRow(scope, leaf);
      } else if (leaf != null) {
        OrderKeys keys = OrderKeys.forExtremes(scope.execution(), scope.column(leaf));
        return minimum(
            Lane.Kind.MIN_PLUS,
            List.of(oriented(scope, leaf.input(), keys.ofRows().get(0), 1)),
            key -> keys.value().apply(sign * key));
      }
      RangeAnalysis estimate = RangeAnalysis.of(scope, argument);
      if (estimate == null || !estimate.canReplace(argument)) {
        return null;
      }
      Polynomial polynomial = estimate.polynomial();
      Scales scales = Scales.of(scope, argument);
      // Only a hull keeps the scale of the row that wins.
      IntegerForm form =
          polynomial.isLinear() && !(isDecimal() && scales.vary())
              ? IntegerForm.of(scope, polynomial)
              : null;
      if (form != null) {
        List<Lanes.Column> columns = new ArrayList<>();
        for (var term : form.terms()) {
          long coefficient = term.coefficient().longValue();
          columns.add(oriented(scope, term.variable(), term.values().get(), coefficient));
        }
        long constant = form.constant().longValue();
        LongFunction<ExactNumber> value =
            key -> ExactNumber.of(sign * key + constant).times(form.unit());
        return minimum(
            Lane.Kind.MIN_PLUS, columns, key -> value.apply(key).toValue(type, scales.least()));
      } else if (polynomial.isLinear()
          && polynomial.products().size() == 2
          && polynomial.constant().signum() == 0
          && type.isFloating()) {
        // One addition rounds as the query's own does; regrouping more could cancel.
        List<Lanes.Column> columns = new ArrayList<>();
        for (List<Scalar> product : polynomial.products()) {
          ExactNumber factor = polynomial.coefficient(product).times(ExactNumber.of(sign));
          double[] values = scope.numbers(product.get(0)).reals(factor);
          long[] keys = Arrays.stream(values).mapToLong(Lane::orderKey).toArray();
          columns.add(Lanes.Column.cells(product.get(0).input(), keys, 1));
        }
        return minimum(
            Lane.Kind.FLOAT_MIN_PLUS,
            columns,
            key -> type.box(sign * Lane.fromOrderKey(key) + 0.0));
      }
      return polynomial.isLinear() || polynomial.products().size() == 1
          ? hull(scope, polynomial, scales)
          : null;
    }

    private boolean isDecimal() {
      return type.kind() == ValueType.Kind.DECIMAL;
    }

    /**
     * Of equal decimals, a group must get one of its own, and not the 1.0 of another for its 1.00.
     */
    private Factorization ofFirstRow(Scope scope, Scalar term) {
      Column column = scope.column(term);
      long[] ranks = OrderKeys.forExtremes(scope.execution(), column).ofRows().get(0);
      long[] keys = new long[column.size()];
      Arrays.setAll(keys, row -> sign * ranks[row] * keys.length + row);
      return minimum(
          Lane.Kind.MIN_PLUS,
          List.of(Lanes.Column.cells(term.input(), keys, 1)),
          key -> requireNonNull(column.get(Math.floorMod(key, keys.length))));
    }

    private Lanes.Column oriented(Scope scope, int input, long[] values, long coefficient) {
      long factor = sign * coefficient;
      return Lanes.Column.cells(
          input,
          factor == 1
              ? values
              : Arrays.stream(values, 0, scope.size(input)).map(value -> factor * value).toArray(),
          1);
    }

    private Factorization minimum(
        Lane.Kind kind, List<Lanes.Column> columns, LongFunction<Object> value) {
      return (lanes, rows) -> {
        int lane = lanes.add(Lane.of(kind), rows, columns);
        return (weights, groups) -> {
          for (int row = 0; row < groups.length; row++) {
            if (weights.get(row, lane) != Lane.NO_MINIMUM) {
              offer(groups[row], value.apply(weights.get(row, lane)));
            }
          }
        };
      };
    }

    private Factorization hull(Scope scope, Polynomial polynomial, Scales scales) {
      boolean isSum = polynomial.isLinear();
      List<Lanes.Column> columns = new ArrayList<>();
      for (List<Scalar> product : polynomial.products()) {
        for (int i = 0; i < product.size(); i++) {
          Numbers numbers = scope.numbers(product.get(i));
          ExactNumber factor = i == 0 ? polynomial.coefficient(product) : ExactNumber.ONE;
          int input = product.get(i).input();
          columns.add(
              Lanes.Column.boxed(
                  input,
                  IntStream.range(0, scope.size(input))
                      .mapToObj(
                          row -> {
                            scope.execution().poll(row);
                            return IntervalSemiring.of(numbers.get(row).times(factor));
                          })
                      .toArray()));
        }
      }
      return (lanes, rows) -> {
        int lane =
            lanes.add(
                Lane.boxed(isSum ? IntervalSemiring.OF_SUMS : IntervalSemiring.OF_PRODUCTS),
                rows,
                columns);
        return (weights, groups) -> {
          for (int row = 0; row < groups.length; row++) {
            List<?> ends = (List<?>) weights.getBoxed(row, lane);
            if (!ends.isEmpty()) {
              ExactNumber end = (ExactNumber) ends.get(sign > 0 ? 0 : 1);
              int scale = Math.max(scales.least(), scales.vary() ? end.scale() : 0);
              offer(groups[row], end.plus(polynomial.constant()).toValue(type, scale));
            }
          }
        };
      };
    }

    private void offer(int group, Object value) {
      offer(group, value, value);
    }
  }
}
