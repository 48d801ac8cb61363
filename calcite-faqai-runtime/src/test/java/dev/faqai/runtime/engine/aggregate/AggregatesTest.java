// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.aggregate;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.TINYINT;
import static dev.faqai.runtime.engine.TestPlans.aggregate;
import static dev.faqai.runtime.engine.TestPlans.aggregateOf;
import static dev.faqai.runtime.engine.TestPlans.bruteForce;
import static dev.faqai.runtime.engine.TestPlans.crossProduct;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.scalar;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.TestPlans.JoinRow;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.AggregateFunction;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.ExactNumber;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.exec.FaqAiException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every function of the table, against its definition. */
class AggregatesTest {
  private static final Scalar Y = field(0, BIGINT);

  /** A function of the key, so that ties leave ARG_MIN and ARG_MAX no choice. */
  private static final Scalar X = scalar(BIGINT, y -> (Long) y[0] * (Long) y[0] % 7 - 2, Y);

  private static final RoundingMode MODE = RoundingMode.HALF_UP;

  private final Random random = new Random(1);

  /** GROUPING is given no rows. */
  static Stream<AggregateKind> ofRows() {
    return Arrays.stream(AggregateKind.values()).filter(kind -> kind != AggregateKind.GROUPING);
  }

  @ParameterizedTest
  @EnumSource
  void isFoundByItsKindAndItsNames(AggregateKind kind) {
    AggregateFunction function = Aggregates.of(kind);
    assertThat(function.kind()).isEqualTo(kind);
    assertThat(Aggregates.named(kind.name()).isPresent()).isEqualTo(kind != AggregateKind.EXISTS);
    assertThat(function.sqlNames())
        .allSatisfy(name -> assertThat(Aggregates.named(name)).contains(function));
  }

  @ParameterizedTest
  @EnumSource
  void acceptsTheTypesThatItCanCompute(AggregateKind kind) {
    ValueType other = ValueType.of(ValueType.Kind.OTHER);
    List<ValueType> all = List.of(BOOLEAN, BIGINT, DECIMAL, DOUBLE, TEXT, other);
    assertThat(all)
        .filteredOn(type -> Aggregates.of(kind).accepts(List.of(type, type), type))
        .isEqualTo(
            switch (kind) {
              case EXISTS -> List.of(BOOLEAN);
              case COUNT, GROUPING, BIT_AND, BIT_OR, BIT_XOR -> List.of(BIGINT);
              case MIN, MAX, ARG_MIN, ARG_MAX -> List.of(BOOLEAN, BIGINT, DECIMAL, DOUBLE, TEXT);
              default -> List.of(BIGINT, DECIMAL, DOUBLE);
            });
    assertThat(Aggregates.of(kind).accepts(List.of(other, other), BIGINT))
        .isEqualTo(kind == AggregateKind.COUNT || kind == AggregateKind.GROUPING);
  }

  @ParameterizedTest
  @MethodSource("ofRows")
  void isIdempotentExactlyIfARepeatedRowNeverMatters(AggregateKind kind) {
    AggregateSpec aggregate = aggregateOf(kind, X, Y);
    List<JoinRow> rows = crossProduct(Table.of(BIGINT, 1L, 2L, 5L));
    assertThat(aggregate.function().isIdempotent())
        .isEqualTo(
            rows.stream()
                .allMatch(
                    row ->
                        bruteForce(aggregate, rows)
                            .equals(
                                bruteForce(
                                    aggregate,
                                    Stream.concat(rows.stream(), Stream.of(row)).toList()))));
  }

  @ParameterizedTest
  @MethodSource("ofRows")
  void addsRowsAnyNumberAtATime(AggregateKind kind) {
    AggregateSpec aggregate = aggregateOf(kind, X, Y);
    forParts(
        (parts, whole) ->
            assertThat(accumulate(aggregate, whole).result(0))
                .isEqualTo(bruteForce(aggregate, whole)));
  }

  @ParameterizedTest
  @MethodSource("ofRows")
  void mergesWhatItSavedBeforeItForgotItsGroups(AggregateKind kind) {
    AggregateSpec aggregate = aggregateOf(kind, X, Y);
    forParts(
        (parts, whole) -> {
          Accumulator accumulator = Accumulator.of(aggregate, MODE);
          Object[][] saved = new Object[parts.size()][1 + accumulator.stateTypes().size()];
          for (int i = 0; i < saved.length; i++) {
            accumulator.resize(1);
            add(aggregate, parts.get(i), accumulator);
            accumulator.save(0, saved[i], 1);
            accumulator.resize(0);
          }
          accumulator.resize(2);
          Arrays.stream(saved).forEach(row -> accumulator.merge(1, row, 1));
          assertThat(accumulator.result(1)).isEqualTo(bruteForce(aggregate, whole));
          assertThat(accumulator.result(0)).isEqualTo(bruteForce(aggregate, List.of()));
        });
  }

  @ParameterizedTest
  @MethodSource("ofRows")
  void statesOfDisjointPartsMergeToTheWhole(AggregateKind kind) {
    AggregateSpec aggregate = aggregateOf(kind, X, Y);
    forParts(
        (parts, whole) ->
            assertThat(merged(aggregate, PartialResult.STATE, parts))
                .isEqualTo(bruteForce(aggregate, whole)));
  }

  @ParameterizedTest
  @MethodSource("ofRows")
  void thePartialResultsOfItsSplitDetermineTheResult(AggregateKind kind) {
    AggregateSpec aggregate = aggregateOf(kind, X, Y);
    AggregateFunction.Split split = aggregate.function().split().orElseThrow();
    forParts(
        (parts, whole) -> {
          List<Object> merged =
              split.partials().stream().map(partial -> merged(aggregate, partial, parts)).toList();
          Object result =
              split.finish() == AggregateFunction.Finish.MEAN && merged.get(0) instanceof Long sum
                  ? (Object) ((double) sum / (Long) merged.get(1))
                  : merged.get(0);
          assertThat(result).isEqualTo(bruteForce(aggregate, whole));
        });
  }

  @Test
  void groupingHasABitForEachKeyThatIsNotGroupedByAndNoSplit() {
    AggregateSpec grouping = aggregate(AggregateKind.GROUPING, BIGINT, X, field(0, TEXT), Y);
    assertThat(AccumulatingFunction.of(grouping.function()).constant(grouping, Y::equals))
        .isEqualTo(0b110L);
    assertThat(grouping.function().split()).isEmpty();
  }

  @Test
  void floatingSumsAreExactAcrossStates() {
    assertThat(ofSingleRows(AggregateKind.SUM, DOUBLE, 1e100, 0.25, -1e100)).isEqualTo(0.25);
    assertThat(ofSingleRows(AggregateKind.VAR_SAMP, DOUBLE, 1e15 + 1, 1e15 + 2, 1e15 + 3))
        .isEqualTo(1d);
    assertThat(ofSingleRows(AggregateKind.SUM, DOUBLE, 1d, Double.NEGATIVE_INFINITY))
        .isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(
            ofSingleRows(
                AggregateKind.AVG, DOUBLE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY))
        .isEqualTo(Double.NaN);
  }

  @Test
  void exactResultsAreBroughtToTheirType() {
    assertThat(
            ofSingleRows(AggregateKind.SUM, MIXED, new BigDecimal("1.5"), new BigDecimal("0.500")))
        .isEqualTo(new BigDecimal("2.000"));
    assertThat(
            ofSingleRows(
                AggregateKind.AVG, DECIMAL, new BigDecimal("0.01"), new BigDecimal("0.02")))
        .isEqualTo(new BigDecimal("0.02"));
    assertThat(ofSingleRows(AggregateKind.AVG, INTEGER, -1, -2)).isEqualTo(-1);
    assertThat(ofSingleRows(AggregateKind.MAX, TEXT, "b", "\u4e16", "a")).isEqualTo("\u4e16");
  }

  @Test
  void aSumOverflowsOnlyIfItsTotalDoes() {
    assertThat(ofSingleRows(AggregateKind.SUM, BIGINT, Long.MAX_VALUE, 5L, -6L))
        .isEqualTo(Long.MAX_VALUE - 1);
    assertThatThrownBy(() -> ofSingleRows(AggregateKind.SUM, TINYINT, (byte) 127, (byte) 1))
        .isInstanceOf(FaqAiException.class)
        .hasMessageStartingWith("SUM is 128, which does not fit TINYINT");
  }

  private static Object ofSingleRows(AggregateKind kind, ValueType type, Object... values) {
    return merged(
        aggregate(kind, type, field(0, type)),
        PartialResult.STATE,
        Lists.partition(crossProduct(Table.of(type, values)), 1));
  }

  /** Rows in three parts; of few rows, some parts are empty. */
  private void forParts(BiConsumer<List<List<JoinRow>>, List<JoinRow>> check) {
    for (int size : new int[] {0, 1, 2, 3, 5, 30}) {
      List<JoinRow> whole = crossProduct(Table.random(random, size));
      List<List<JoinRow>> parts = Stream.<List<JoinRow>>generate(ArrayList::new).limit(3).toList();
      whole.forEach(row -> parts.get(random.nextInt(3)).add(row));
      check.accept(parts, whole);
    }
  }

  /** Computes a partial result on each part, and merges them as a host would. */
  private static Object merged(
      AggregateSpec whole, PartialResult partial, List<List<JoinRow>> parts) {
    AggregateSpec spec =
        whole.withFunction(Aggregates.partial(whole.function(), whole.type(), partial), BIGINT);
    Stream<Object> results =
        parts.stream()
            .map(
                part ->
                    AccumulatingFunction.of(spec.function())
                        .results(accumulate(spec, part), 1)
                        .apply(0))
            .filter(Objects::nonNull);
    AggregateStates states = new AggregateStates(whole, MODE);
    return switch (partial) {
      case COUNT, SUM, SUM0 -> results.map(Long.class::cast).reduce(Long::sum).orElse(null);
      case MIN -> results.map(Long.class::cast).reduce(Long::min).orElse(null);
      case MAX -> results.map(Long.class::cast).reduce(Long::max).orElse(null);
      case EXISTS -> results.anyMatch(Boolean.TRUE::equals);
      case STATE -> states.result(results.map(byte[].class::cast).reduce(null, states::merge));
    };
  }

  private static Accumulator accumulate(AggregateSpec aggregate, List<JoinRow> rows) {
    Accumulator accumulator = Accumulator.of(aggregate, MODE);
    accumulator.resize(1);
    add(aggregate, rows, accumulator);
    return accumulator;
  }

  private static void add(AggregateSpec aggregate, List<JoinRow> rows, Accumulator accumulator) {
    HashMultiset.create(
            rows.stream()
                .map(row -> row.get(aggregate.arguments()))
                .filter(arguments -> !arguments.contains(null))
                .toList())
        .forEachEntry(
            (arguments, count) -> accumulator.add(0, arguments.toArray(), ExactNumber.of(count)));
  }
}
