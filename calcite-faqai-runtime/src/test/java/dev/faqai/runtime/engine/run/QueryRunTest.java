// SPDX-License-Identifier: Apache-2.0
package dev.faqai.runtime.engine.run;

import static dev.faqai.runtime.engine.TestPlans.DECIMAL;
import static dev.faqai.runtime.engine.TestPlans.DOUBLE;
import static dev.faqai.runtime.engine.TestPlans.HOST;
import static dev.faqai.runtime.engine.TestPlans.MIXED;
import static dev.faqai.runtime.engine.TestPlans.REAL;
import static dev.faqai.runtime.engine.TestPlans.TEXT;
import static dev.faqai.runtime.engine.TestPlans.TYPES;
import static dev.faqai.runtime.engine.TestPlans.aggregate;
import static dev.faqai.runtime.engine.TestPlans.aggregateOf;
import static dev.faqai.runtime.engine.TestPlans.asScalar;
import static dev.faqai.runtime.engine.TestPlans.atMost;
import static dev.faqai.runtime.engine.TestPlans.bruteForce;
import static dev.faqai.runtime.engine.TestPlans.conjunct;
import static dev.faqai.runtime.engine.TestPlans.crossProduct;
import static dev.faqai.runtime.engine.TestPlans.equal;
import static dev.faqai.runtime.engine.TestPlans.failing;
import static dev.faqai.runtime.engine.TestPlans.field;
import static dev.faqai.runtime.engine.TestPlans.inner;
import static dev.faqai.runtime.engine.TestPlans.leftJoin;
import static dev.faqai.runtime.engine.TestPlans.less;
import static dev.faqai.runtime.engine.TestPlans.literal;
import static dev.faqai.runtime.engine.TestPlans.operation;
import static dev.faqai.runtime.engine.TestPlans.plan;
import static dev.faqai.runtime.engine.TestPlans.satisfying;
import static dev.faqai.runtime.engine.TestPlans.scalar;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.ADD;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.DIVIDE;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.MULTIPLY;
import static dev.faqai.runtime.engine.plan.Arithmetic.Operator.SUBTRACT;
import static dev.faqai.runtime.engine.plan.ValueType.BIGINT;
import static dev.faqai.runtime.engine.plan.ValueType.BOOLEAN;
import static dev.faqai.runtime.engine.plan.ValueType.INTEGER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import dev.faqai.runtime.engine.TestPlans;
import dev.faqai.runtime.engine.TestPlans.JoinRow;
import dev.faqai.runtime.engine.TestPlans.Table;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Arithmetic;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Settings;
import dev.faqai.runtime.engine.plan.Variant;
import dev.faqai.runtime.exec.FaqAiException;
import dev.faqai.runtime.exec.Tuning;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans against nested loops: in one piece, in chunks of a few rows, and in little memory. */
class QueryRunTest {
  private static final Formula BELOW = less(field(0, INTEGER), field(1, INTEGER));
  private static final Formula KEYED = Formula.and(equal(field(0, TEXT), field(1, TEXT)), BELOW);
  private static final AggregateSpec COUNT = aggregate(AggregateKind.COUNT, BIGINT);
  private static final AggregateSpec SUM = aggregate(AggregateKind.SUM, BIGINT, field(1, BIGINT));
  private static final long AMPLE = 1L << 28;

  private final Random random = new Random(1);
  private final Table left = Table.random(random, 30);
  private final Table right = Table.random(random, 25);
  private final List<String> log = new ArrayList<>();
  private boolean cancelled;

  @TempDir Path folder;

  @Test
  void everyAggregateEqualsItsDefinition() {
    Scalar y = field(1, BIGINT);
    // A function of the key, so that ties leave ARG_MIN and ARG_MAX no choice.
    Scalar x = scalar(BIGINT, key -> (Long) key[0] * (Long) key[0] % 7 - 2, y);
    AggregateSpec[] all =
        Arrays.stream(AggregateKind.values())
            .filter(kind -> kind != AggregateKind.GROUPING)
            .map(kind -> aggregateOf(kind, x, y))
            .toArray(AggregateSpec[]::new);
    assertGroups(
        plan(Output.GROUPS, List.of(inner(0b11, BELOW)), List.of(field(0, TEXT)), all),
        satisfying(BELOW, left, right),
        left,
        right);
  }

  @Test
  void argumentsAndFiltersMayReadSeveralInputs() {
    Scalar x = field(0, BIGINT);
    Scalar y = field(1, BIGINT);
    Arithmetic product = operation(MULTIPLY, BIGINT, x, y);
    Arithmetic difference = operation(SUBTRACT, BIGINT, x, y);
    AggregateSpec filtered =
        new AggregateSpec(
            "SUM",
            SUM.function(),
            BIGINT,
            false,
            SUM.arguments(),
            List.of(conjunct(Formula.not(less(x, y)))),
            SUM.pieces());
    AggregateSpec listed =
        new AggregateSpec(
            "SUM",
            SUM.function(),
            BIGINT,
            false,
            List.of(scalar(BIGINT, both -> (Long) both[0] ^ (Long) both[1], x, y)),
            List.of(),
            null);
    QueryPlan plan =
        plan(
            Output.GROUPS,
            List.of(inner(0b11, BELOW)),
            List.of(field(0, BOOLEAN), field(1, MIXED)),
            aggregateOf(AggregateKind.SUM, product, y),
            aggregateOf(AggregateKind.MIN, product, y),
            aggregateOf(AggregateKind.MAX, difference, y),
            aggregateOf(AggregateKind.COVAR_POP, difference, x),
            aggregateOf(AggregateKind.BIT_XOR, difference, y),
            filtered,
            listed);
    assertGroups(plan, satisfying(BELOW, left, right), left, right);
  }

  @Test
  void aDistinctValueCountsOnceThoughItIsInManyChunks() {
    for (Formula condition : List.of(BELOW, KEYED)) {
      QueryPlan plan =
          plan(
              Output.GROUPS,
              List.of(inner(0b11, condition)),
              List.of(field(0, INTEGER)),
              TestPlans.distinct(SUM),
              TestPlans.distinct(
                  aggregate(AggregateKind.COUNT, BIGINT, field(0, TEXT), field(1, REAL))));
      assertGroups(plan, satisfying(condition, left, right), left, right);
    }
  }

  @Test
  void eachGroupingSetHasItsOwnGroups() {
    QueryPlan plan =
        new QueryPlan(
            List.of(TYPES, TYPES),
            List.of(inner(0b11, BELOW)),
            Output.GROUPS,
            List.of(field(0, TEXT), field(1, BOOLEAN)),
            List.of(List.of(0, 1), List.of(1), List.of()),
            List.of(COUNT, SUM));
    assertGroups(plan, satisfying(BELOW, left, right), left, right);
  }

  @Test
  void anEmptyJoinHasOneRowWithoutKeysAndNoneWithThem() {
    Table empty = new Table(List.of());
    List<Variant> join = List.of(inner(0b11, BELOW));
    assertRows(
        plan(Output.GROUPS, join, List.of(), COUNT, SUM),
        List.of(Arrays.asList(0L, null)),
        left,
        empty);
    assertRows(plan(Output.GROUPS, join, List.of(field(0, TEXT)), COUNT), List.of(), left, empty);
  }

  @Test
  void threeInputsJoinUnderADisjunctionAndASum() {
    Table[] tables = {Table.random(random, 14), Table.random(random, 14), Table.random(random, 14)};
    Formula condition =
        Formula.and(
            Formula.or(equal(field(0, TEXT), field(1, TEXT)), Formula.not(BELOW)),
            atMost(operation(ADD, DOUBLE, field(0, DOUBLE), field(1, DOUBLE)), field(2, DOUBLE)));
    assertGroups(
        plan(
            Output.GROUPS,
            List.of(inner(0b111, condition)),
            List.of(field(2, BOOLEAN)),
            COUNT,
            SUM),
        satisfying(condition, tables),
        tables);
  }

  @Test
  void aLeftJoinPadsEachUnmatchedRowOnce() {
    // Large enough to spill in the least memory that a run is given.
    Table[] tables = {Table.random(random, 150), Table.random(random, 100)};
    List<JoinRow> rows = new ArrayList<>(satisfying(KEYED, tables));
    Set<Integer> matched =
        rows.stream().map(row -> row.positions().get(0)).collect(Collectors.toSet());
    IntStream.range(0, 150)
        .filter(row -> !matched.contains(row))
        .forEach(row -> rows.add(new JoinRow(List.of(tables), List.of(row, -1))));
    List<Scalar> keys = List.of(field(0, MIXED), field(1, BIGINT));
    assertGroups(plan(Output.GROUPS, leftJoin(KEYED), keys, COUNT, SUM), rows, tables);
    assertRows(
        plan(Output.ROWS, leftJoin(KEYED), keys),
        Lists.transform(rows, row -> row.get(keys)),
        tables);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSemiOrAntiJoinSelectsRowsWithoutMultiplyingThem(boolean matched) {
    List<Scalar> keys = List.of(field(0, TEXT), field(0, INTEGER));
    assertRows(
        plan(Output.ROWS, List.of(TestPlans.semiJoin(matched, KEYED)), keys),
        crossProduct(left).stream()
            .filter(row -> matches(row, KEYED).isEmpty() != matched)
            .map(row -> row.get(keys))
            .toList(),
        left,
        right);
  }

  @Test
  void aRowOfOneInputComesOnceForEachOfItsMatches() {
    List<Scalar> keys = List.of(field(1, DECIMAL));
    assertRows(
        plan(Output.ROWS, List.of(inner(0b11, BELOW)), keys),
        Lists.transform(satisfying(BELOW, left, right), row -> row.get(keys)),
        left,
        right);
  }

  @Test
  void perRowOutputHasEveryRowOfTheFirstInputEvenWithNoMatch() {
    QueryPlan plan =
        plan(
            Output.PER_ROW,
            List.of(inner(0b11, BELOW)),
            List.of(field(0, TEXT)),
            COUNT,
            SUM,
            TestPlans.distinct(SUM));
    assertRows(
        plan,
        crossProduct(left).stream()
            .map(row -> resultRow(plan, row.get(plan.keys()), matches(row, BELOW)))
            .toList(),
        left,
        right);
  }

  @Test
  void aTermsFailureIsRaisedOnlyIfItsRowJoins() {
    Scalar quotient =
        failing(asScalar(operation(DIVIDE, BIGINT, literal(BIGINT, 6L), field(1, INTEGER))));
    QueryPlan plan =
        plan(
            Output.GROUPS,
            List.of(inner(0b11, BELOW)),
            List.of(),
            aggregate(AggregateKind.SUM, BIGINT, quotient));
    Table divisors = Table.of(INTEGER, 0, 2, 3);
    assertRows(plan, List.of(List.of(3L + 2L)), Table.of(INTEGER, 1), divisors);
    assertThatThrownBy(start(plan, AMPLE, "", Table.of(INTEGER, -1), divisors)::next)
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void nothingIsReadBeforeTheFirstRowAndClosingEarlyClosesTheSources() {
    QueryPlan plan = plan(Output.ROWS, List.of(inner(0b11)), List.of(field(0, TEXT)));
    QueryRun run = start(plan, 1, "", Table.random(random, 1000), right);
    assertThat(log).isEmpty();
    assertThat(run.next()).isNotNull();
    assertThat(log).containsExactly("open 1", "close 1", "open 0");
    run.close();
    assertThat(log).endsWith("close 0");
    assertThat(run.next()).isNull();
  }

  @Test
  void aCancelledRunFailsAndClosesItsSources() {
    QueryRun run =
        start(
            plan(Output.ROWS, List.of(inner(0b11)), List.of(field(0, TEXT))),
            1,
            "",
            Table.random(random, 1000),
            right);
    run.next();
    cancelled = true;
    assertThatThrownBy(() -> readAll(run))
        .isInstanceOf(FaqAiException.class)
        .hasMessageContaining("cancelled");
    assertThat(log).endsWith("close 0");
  }

  @Test
  void aFolderIsNeededOnlyToSpill() {
    folder = folder.resolve("missing");
    Table large = Table.random(random, 150);
    QueryPlan plan = plan(Output.GROUPS, List.of(inner(0b11)), List.of(), COUNT);
    assertThat(readAll(start(plan, AMPLE, "", large, large))).containsExactly(List.of(150L * 150));
    assertThatThrownBy(start(plan, 1, "", large, large)::next)
        .isInstanceOf(FaqAiException.class)
        .hasMessageContaining(folder.toString());
  }

  private List<JoinRow> matches(JoinRow ofLeft, Formula condition) {
    return satisfying(
        condition,
        new Table(left.rows().subList(ofLeft.positions().get(0), ofLeft.positions().get(0) + 1)),
        right);
  }

  private static List<Object> resultRow(QueryPlan plan, List<Object> keys, List<JoinRow> group) {
    return Stream.concat(
            keys.stream(),
            plan.aggregates().stream().map(aggregate -> bruteForce(aggregate, group)))
        .toList();
  }

  private void assertGroups(QueryPlan plan, List<JoinRow> join, Table... tables) {
    List<List<Object>> expected = new ArrayList<>();
    for (List<Integer> set : plan.groupingSets()) {
      join.stream()
          .collect(
              Collectors.groupingBy(
                  row ->
                      IntStream.range(0, plan.keys().size())
                          .mapToObj(key -> set.contains(key) ? row.get(plan.keys().get(key)) : null)
                          .toList()))
          .forEach((keys, group) -> expected.add(resultRow(plan, keys, group)));
    }
    assertThat(expected).isNotEmpty();
    assertRows(plan, expected, tables);
  }

  private void assertRows(QueryPlan plan, List<List<Object>> expected, Table... tables) {
    String pieces =
        "parallelRows:4,batchRows:16,bruteForcePairs:0,chunkRows:"
            + (1 + tables[0].rows().size() / 3);
    for (QueryRun run :
        List.of(
            start(plan, AMPLE, "", tables),
            start(plan, AMPLE, pieces, tables),
            start(plan, 1, "", tables))) {
      assertThat(HashMultiset.create(readAll(run))).isEqualTo(HashMultiset.create(expected));
      assertThat(folder).isEmptyDirectory();
    }
  }

  private QueryRun start(QueryPlan plan, long memory, String tuning, Table... tables) {
    return new QueryRun(
        plan,
        IntStream.range(0, tables.length)
            .mapToObj(input -> tables[input].source("" + input, log))
            .toList(),
        IntStream.range(0, tables.length).mapToObj(Table::use).toList(),
        new Settings(2, memory, folder.toString(), Tuning.parse(tuning)),
        new QueryRun.Host(HOST, RoundingMode.DOWN, () -> cancelled, Duration.ZERO, false));
  }

  private static List<List<Object>> readAll(QueryRun run) {
    return Stream.generate(run::next).takeWhile(Objects::nonNull).map(Arrays::asList).toList();
  }
}
