// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static java.util.Objects.requireNonNull;

import dev.faqai.runtime.engine.bind.RangeAnalysis;
import dev.faqai.runtime.engine.bind.Scales;
import dev.faqai.runtime.engine.bind.Scope;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.Polynomial;
import dev.faqai.runtime.engine.plan.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Sums of products of arguments, from which counts, sums, means and variances follow.
 *
 * <p>Every sum is exact, floating ones included. So nothing cancels when a square is expanded, and
 * no result depends on the order of the additions.
 */
abstract class MomentAccumulator extends Accumulator {
  private static final int NAN = 1;
  private static final int POSITIVE_INFINITY = 2;
  private static final int NEGATIVE_INFINITY = 4;

  final Rounding rounding;
  private final AggregateSpec aggregate;
  private final boolean isTotal;
  // The arguments that each moment multiplies; the first moment is the count.
  private final int[][] factors;
  private final Totals[] totals;
  private byte[] nonFinite = {};
  private final @Nullable SumScales scales;

  /** The result {@code isTotal} if it is the last moment as it stands. */
  MomentAccumulator(AggregateSpec aggregate, RoundingMode mode, int[][] factors, boolean isTotal) {
    this.aggregate = aggregate;
    this.factors = factors;
    this.isTotal = isTotal;
    rounding = new Rounding(aggregate, mode);
    totals = Stream.generate(Totals::new).limit(factors.length).toArray(Totals[]::new);
    scales =
        isTotal && factors.length > 1 && aggregate.type().kind() == ValueType.Kind.DECIMAL
            ? new SumScales()
            : null;
  }

  @Override
  void resize(int capacity) {
    Arrays.stream(totals).forEach(total -> total.resize(capacity));
    nonFinite = Arrays.copyOf(nonFinite, capacity);
    if (scales != null) {
      scales.resize(capacity);
    }
  }

  @Override
  long bytes() {
    return nonFinite.length
        + (scales == null ? 0 : scales.bytes())
        + Arrays.stream(totals).mapToLong(Totals::bytes).sum();
  }

  @Override
  List<ValueType> stateTypes() {
    return Stream.concat(
            Stream.of(ValueType.INTEGER, ValueType.INTEGER),
            Arrays.stream(totals).flatMap(total -> Totals.STATE_TYPES.stream()))
        .toList();
  }

  @Override
  void save(int group, @Nullable Object[] row, int offset) {
    row[offset] = (int) nonFinite[group];
    row[offset + 1] = scaleOf(group);
    for (int i = 0; i < totals.length; i++) {
      totals[i].save(group, row, offset + 2 + i * Totals.STATE_TYPES.size());
    }
  }

  @Override
  void merge(int group, @Nullable Object[] row, int offset) {
    nonFinite[group] |= ((Integer) requireNonNull(row[offset])).byteValue();
    raiseScale(group, (Integer) requireNonNull(row[offset + 1]));
    for (int i = 0; i < totals.length; i++) {
      totals[i].merge(group, row, offset + 2 + i * Totals.STATE_TYPES.size());
    }
  }

  @Override
  @Nullable Factorization factorize(Scope scope, List<Arithmetic> arguments) {
    List<Polynomial> polynomials = new ArrayList<>();
    for (Arithmetic argument : arguments) {
      if (factors.length == 1 && argument.leaf() != null) {
        continue;
      }
      RangeAnalysis estimate = RangeAnalysis.of(scope, argument);
      if (estimate == null || (factors.length > 1 && !estimate.canReplace(argument))) {
        return null;
      }
      polynomials.add(estimate.polynomial());
    }
    List<Polynomial> moments =
        Arrays.stream(factors)
            .map(
                product ->
                    Arrays.stream(product)
                        .mapToObj(polynomials::get)
                        .reduce(Polynomial.of(ExactNumber.ONE), Polynomial::times))
            .toList();
    if (moments.stream()
        .anyMatch(moment -> moment.coefficients().size() > RangeAnalysis.MAX_PRODUCTS)) {
      return null;
    }
    return (lanes, rows) -> {
      List<Reader> readers = new ArrayList<>();
      for (int i = 0; i < totals.length; i++) {
        Totals total = totals[i];
        moments
            .get(i)
            .coefficients()
            .forEach(
                (product, coefficient) -> {
                  int lane = lanes.sum(rows, product);
                  ExactNumber step =
                      product.stream()
                          .map(term -> scope.numbers(term).unit())
                          .reduce(coefficient, ExactNumber::times);
                  readers.add((weights, groups) -> total.add(weights, lane, groups, step));
                });
      }
      if (scales != null) {
        readers.addAll(scales.addTo(lanes, rows, scope, Scales.of(scope, arguments.get(0))));
      }
      return (weights, groups) -> readers.forEach(reader -> reader.read(weights, groups));
    };
  }

  @Override
  void add(int group, Object[] arguments, ExactNumber count) {
    if (totals.length == 2
        && aggregate.arguments().get(0).type().isInteger()
        && count.mantissa().bitLength() < Long.SIZE) {
      totals[0].add(group, 1, count.mantissa().longValue());
      totals[1].add(group, ValueType.unbox(arguments[0]), count.mantissa().longValue());
      return;
    }
    for (int i = 0; i < totals.length; i++) {
      ExactNumber product = count;
      for (int factor : factors[i]) {
        product = product.times(finitePart(group, arguments[factor]));
      }
      totals[i].add(group, product);
    }
  }

  private ExactNumber finitePart(int group, Object value) {
    raiseScale(group, value instanceof BigDecimal decimal ? decimal.scale() : 0);
    if (ExactNumber.isFinite(value)) {
      return ExactNumber.ofValue(value);
    }
    double real = ((Number) value).doubleValue();
    nonFinite[group] |= (byte) (real > 0 ? POSITIVE_INFINITY : real < 0 ? NEGATIVE_INFINITY : NAN);
    return ExactNumber.ZERO;
  }

  @Override
  void check(int groups) {
    Totals last = totals[totals.length - 1];
    for (int group = 0; group < groups && !aggregate.type().isFloating(); group++) {
      if (!isTotal
          || (aggregate.type().isInteger()
              && !(last.isLong(group) && aggregate.type().holds(last.getLong(group))))) {
        result(group);
      }
    }
  }

  @Override
  void makePortable(int group) {
    Arrays.stream(totals).forEach(total -> total.leaveUnit(group));
  }

  final Totals moment(int index) {
    return totals[index];
  }

  /** Whether no argument was infinite or NaN. Those that were count as zero in the moments. */
  final boolean isFinite(int group) {
    return nonFinite[group] == 0;
  }

  final Object nonFiniteSum(int group) {
    return rounding.ofReal(
        nonFinite[group] == POSITIVE_INFINITY
            ? Double.POSITIVE_INFINITY
            : nonFinite[group] == NEGATIVE_INFINITY ? Double.NEGATIVE_INFINITY : Double.NaN);
  }

  /** Returns a moment in the aggregate's type. */
  final Object sum(int moment, int group) {
    Totals total = totals[moment];
    ValueType type = aggregate.type();
    if (type.isFloating()) {
      return type.box(total.getDouble(group));
    } else if (type.isInteger()) {
      return total.isLong(group) && type.holds(total.getLong(group))
          ? type.box(total.getLong(group))
          : rounding.ofDecimal(total.getDecimal(group));
    }
    return ExactNumber.withScale(total.getDecimal(group), scaleOf(group));
  }

  private int scaleOf(int group) {
    return scales == null ? 0 : scales.get(group);
  }

  private void raiseScale(int group, int scale) {
    if (scales != null) {
      scales.raise(group, scale);
    }
  }
}
