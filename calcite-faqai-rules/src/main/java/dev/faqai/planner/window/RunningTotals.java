// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import com.google.common.collect.Iterables;
import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.runtime.engine.plan.AggregateFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSimplify;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Says what each probe row contributes to an aggregate call, and how contributions combine. */
record RunningTotals(ExpressionBuilder rex, JoinSides sides, Sweep sweep, Split.Form form) {

  /** Whether a probe row has any match. */
  RexNode isMatched() {
    return rex.isPositive(new Matches(List.of()).count());
  }

  /** Throws {@link Declined} for a call that running totals cannot give. */
  Partial of(Call call) {
    AggregateFunction.Split split = call.function().split().orElseThrow(() -> noRunningTotal(call));
    if (call.distinct()) {
      return distinct(call);
    } else if (split.finish() == AggregateFunction.Finish.MEAN) {
      return new Partial(
          List.of(count(call), sum(call)), parts -> mean(parts.get(1), parts.get(0), call.type()));
    }
    return switch (Iterables.getOnlyElement(split.partials())) {
      case COUNT -> new Partial(List.of(count(call)), parts -> parts.get(0));
      case EXISTS -> new Partial(List.of(count(call)), parts -> rex.isPositive(parts.get(0)));
      case SUM0 -> new Partial(List.of(sum(call)), parts -> parts.get(0));
      case SUM ->
          new Partial(
              List.of(count(call), sum(call)),
              parts -> rex.orNull(rex.isPositive(parts.get(0)), parts.get(1)));
      case MIN -> extreme(SqlStdOperatorTable.MIN, call);
      case MAX -> extreme(SqlStdOperatorTable.MAX, call);
      case STATE -> throw noRunningTotal(call);
    };
  }

  private static Declined noRunningTotal(Call call) {
    return new Declined(call.function().kind() + " is not computed from running totals");
  }

  private RexNode mean(RexNode sum, RexNode count, RelDataType type) {
    RexNode dividend =
        SqlTypeUtil.isApproximateNumeric(type) ? rex.cast(SqlTypeName.DOUBLE, sum) : sum;
    return rex.call(SqlStdOperatorTable.DIVIDE, dividend, rex.orNull(rex.isPositive(count), count));
  }

  private Part count(Call call) {
    return new Part(
        SqlStdOperatorTable.SUM0,
        false,
        contribution(call, Matches::count, alone -> rex.orZero(takes(alone), rex.bigint(1))));
  }

  private Part sum(Call call) {
    return new Part(
        SqlStdOperatorTable.SUM0,
        false,
        contribution(
            call,
            matches -> matches.sum(call.arguments().get(0)),
            alone -> rex.orZero(takes(alone), rex.summable(alone.arguments().get(0)))));
  }

  private Partial extreme(SqlAggFunction function, Call call) {
    RexNode argument = call.arguments().get(0);
    if (sides.spans(argument)) {
      throw new Declined("the argument of " + function + " reads both sides");
    }
    rex.sortType(call.arguments());
    RexNode value =
        contribution(
            call,
            matches ->
                sides.isProbe(argument)
                    ? matches.ifAny(argument)
                    : matches.extreme(function, argument),
            this::argumentIfTaken);
    return new Partial(List.of(new Part(function, false, value)), parts -> parts.get(0));
  }

  /** How often a probe row's value occurs does not matter, only whether it does. */
  private Partial distinct(Call call) {
    SqlAggFunction function =
        Stream.of(SqlStdOperatorTable.COUNT, SqlStdOperatorTable.SUM, SqlStdOperatorTable.AVG)
            .filter(one -> call.function().sqlNames().contains(one.getKind().name()))
            .findFirst()
            .orElse(null);
    if (function == null
        || form == Split.Form.PER_ROW
        || call.arguments().size() != 1
        || !sides.isProbe(call.arguments().get(0))) {
      throw new Declined("distinct values of the matches are no running total");
    }
    RexNode value =
        contribution(
            call, matches -> matches.ifAny(call.arguments().get(0)), this::argumentIfTaken);
    return new Partial(List.of(new Part(function, true, value)), parts -> parts.get(0));
  }

  /**
   * Returns a probe row's contribution.
   *
   * @param matched the contribution of its pairs
   * @param alone the contribution of a single row, given a call that reads only the probe side
   */
  private RexNode contribution(
      Call call, Function<Matches, RexNode> matched, Function<Call, RexNode> alone) {
    if (form == Split.Form.SEMI || form == Split.Form.ANTI) {
      return alone.apply(call);
    }
    List<RexNode> conditions = new ArrayList<>(call.filter());
    for (RexNode argument : call.arguments()) {
      sides.factors(sides.polynomial(argument)).forEach(f -> conditions.add(rex.isNotNull(f)));
    }
    RexNode pairs = matched.apply(new Matches(conditions));
    return form == Split.Form.OUTER
        ? rex.choose(isMatched(), pairs, alone.apply(call.map(this::padded)))
        : pairs;
  }

  private RexNode padded(RexNode expression) {
    RexBuilder rexBuilder = rex.rexBuilder();
    return new RexSimplify(rexBuilder, RelOptPredicateList.EMPTY, RexUtil.EXECUTOR)
        .simplifyPreservingType(
            Fields.replace(
                expression,
                field ->
                    sides.isProbe(field) ? field : rexBuilder.makeNullLiteral(field.getType())));
  }

  private RexNode takes(Call call) {
    return call.arguments().stream().anyMatch(RexLiteral::isNullLiteral)
        ? rex.truth(false)
        : rex.and(
            Stream.concat(call.filter().stream(), call.arguments().stream().map(rex::isNotNull))
                .toList());
  }

  private RexNode argumentIfTaken(Call call) {
    return rex.orNull(takes(call), call.arguments().get(0));
  }

  /** A probe row's pairs that satisfy some conditions, each of which reads one side. */
  private final class Matches {
    private final RexNode ofProbe;
    private final RexNode ofData;

    Matches(List<RexNode> conditions) {
      if (conditions.stream().anyMatch(sides::spans)) {
        throw new Declined("an aggregate's FILTER relates both sides");
      }
      conditions.forEach(ExpressionBuilder::total);
      ofProbe =
          rex.and(sweep.canMatch(), rex.and(conditions.stream().filter(sides::isProbe).toList()));
      ofData = rex.and(conditions.stream().filter(one -> !sides.isProbe(one)).toList());
    }

    RexNode count() {
      return rex.orZero(ofProbe, sweep.sum(rex.orZero(ofData, rex.bigint(1))));
    }

    RexNode ifAny(RexNode value) {
      return rex.orNull(rex.isPositive(count()), value);
    }

    RexNode extreme(SqlAggFunction function, RexNode value) {
      return rex.orNull(ofProbe, sweep.extreme(function, rex.orNull(ofData, value)));
    }

    /** The test of the count keeps an infinite value from being multiplied by zero. */
    RexNode sum(RexNode argument) {
      RexNode sum = sides.sum(sides.polynomial(argument), this::sum);
      return rex.orZero(
          SqlTypeUtil.isExactNumeric(sum.getType()) ? ofProbe : rex.isPositive(count()), sum);
    }

    private RexNode sum(List<RexNode> factors) {
      RexNode weight =
          rex.product(factors.stream().filter(one -> !sides.isProbe(one)).map(rex::summable));
      return rex.product(
          Stream.concat(
              Stream.of(sweep.sum(rex.orZero(ofData, weight))),
              factors.stream().filter(sides::isProbe)));
    }
  }

  /** A value of each probe row, and the function that combines it over a group. */
  record Part(SqlAggFunction function, boolean distinct, RexNode value) {}

  /** A call's parts, and its result given their combined values. */
  record Partial(List<Part> parts, Function<List<RexNode>, RexNode> finish) {}
}
