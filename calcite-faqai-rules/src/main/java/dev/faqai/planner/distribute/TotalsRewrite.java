// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.distribute;

import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.JoinTree;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.aggregate.Aggregates;
import dev.faqai.runtime.engine.plan.AggregateKind;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.route.Merge;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Rewrites the calls of a two-input query so that one row of the summarised input can stand for
 * many. That input gets fields that add up, or take the least or greatest, when rows are merged,
 * and the calls read nothing else of it. With {@code b} summarised:
 *
 * <pre>{@code
 * COUNT(*)  =>  SUM0(b.weight)           where b.weight = 1
 * SUM(a.v)  =>  SUM(a.v * b.weight)
 * SUM(b.w)  =>  SUM(b.total)             where b.total = b.w
 * MIN(a.v)  =>  MIN(a.v)
 * }</pre>
 *
 * <p>A filter on {@code b} makes its field NULL. A row that an outer join pads weighs one.
 */
@API(status = API.Status.INTERNAL)
public final class TotalsRewrite {
  private static final int BIGINT_DIGITS = 19;

  private final QueryBody original;
  private final int summarised;
  private final RexBuilder rexBuilder;
  private final RelDataTypeFactory types;
  private final Fields fields;
  private final List<Column> columns;

  public TotalsRewrite(QueryBody original, int summarised) {
    this.original = original;
    this.summarised = summarised;
    rexBuilder = original.rexBuilder();
    types = rexBuilder.getTypeFactory();
    fields = new Fields(original.inputs());
    columns =
        original.query().calls().stream()
            .flatMap(call -> Stream.ofNullable(columnOf(call)))
            .distinct()
            .toList();
  }

  public List<Merge> merges() {
    return columns.stream().map(column -> new Merge(positionOf(column), column.merge)).toList();
  }

  private int positionOf(Column column) {
    return original.inputs().get(summarised).getRowType().getFieldCount() + columns.indexOf(column);
  }

  public QueryBody body() {
    QueryBody wide = original.append(summarised, columns.stream().map(Column::value).toList());
    JoinQuery query = wide.query();
    List<Call> calls = new ArrayList<>();
    for (Call call : query.calls()) {
      Column column = columnOf(original.query().calls().get(calls.size()));
      calls.add(
          column == null
              ? call
              : rewrite(
                  call, new Fields(wide.inputs()), wide.field(summarised, positionOf(column))));
    }
    return new QueryBody(
        wide.inputs(),
        new JoinQuery(query.tree(), query.output(), query.keys(), query.groupingSets(), calls));
  }

  /** Returns the field that a call needs, or null if the number of rows means nothing to it. */
  private @Nullable Column columnOf(Call call) {
    List<RexNode> arguments =
        call.arguments().stream().filter(one -> reads(fields, one)).map(fields::local).toList();
    List<RexNode> filter =
        new ArrayList<>(
            call.filter().stream().filter(one -> reads(fields, one)).map(fields::local).toList());
    if (!isVisible(original.query().tree())
        || (call.function().isIdempotent() && arguments.isEmpty() && filter.isEmpty())) {
      return null;
    } else if (arguments.isEmpty() || PartialAggregates.resultOf(call) == PartialResult.COUNT) {
      arguments.forEach(argument -> filter.add(isNotNull(argument)));
      return new Column(
          onlyIf(filter, rexBuilder.makeBigintLiteral(BigDecimal.ONE)), PartialResult.SUM);
    }
    RexNode argument = arguments.get(0);
    PartialResult result = PartialAggregates.resultOf(call);
    if (!result.isSum()) {
      return new Column(onlyIf(filter, argument), result);
    }
    boolean isInteger = SqlTypeUtil.isIntType(argument.getType());
    RelDataType type = isInteger ? types.createSqlType(SqlTypeName.BIGINT) : call.type();
    return new Column(onlyIf(filter, cast(argument, type)), PartialResult.SUM);
  }

  /** A semi or anti join does not repeat rows. */
  private static boolean isVisible(JoinTree tree) {
    return tree instanceof JoinTree.Where where
        ? isVisible(where.tree())
        : ((JoinTree.Joined) tree).type().projectsRight();
  }

  private Call rewrite(Call call, Fields wide, RexNode column) {
    List<RexNode> filter =
        new ArrayList<>(call.filter().stream().filter(one -> !reads(wide, one)).toList());
    List<RexNode> kept = call.arguments().stream().filter(one -> !reads(wide, one)).toList();
    boolean readsArgument = kept.size() < call.arguments().size();
    RexNode weight =
        !readsArgument && Variables.contains(original.query().tree().nullable(), summarised)
            ? rexBuilder.makeCall(
                SqlStdOperatorTable.CASE,
                isNotNull(column),
                column,
                rexBuilder.makeBigintLiteral(BigDecimal.ONE))
            : column;
    if (PartialAggregates.resultOf(call) == PartialResult.COUNT) {
      kept.stream()
          .filter(one -> one.getType().isNullable())
          .forEach(one -> filter.add(isNotNull(one)));
      return new Call(
          Aggregates.of(AggregateKind.SUM0), false, List.of(weight), filter, call.type());
    } else if (readsArgument) {
      return new Call(call.function(), false, List.of(column), filter, call.type());
    } else if (PartialAggregates.resultOf(call).isSum()) {
      return new Call(
          call.function(),
          false,
          List.of(times(kept.get(0), weight, call.type())),
          filter,
          call.type());
    }
    filter.add(isNotNull(column));
    return new Call(call.function(), false, kept, filter, call.type());
  }

  private RexNode times(RexNode value, RexNode weight, RelDataType type) {
    RelDataType weightType =
        SqlTypeUtil.isDecimal(type)
            ? types.createSqlType(SqlTypeName.DECIMAL, BIGINT_DIGITS, 0)
            : type;
    return rexBuilder.makeCall(
        type, SqlStdOperatorTable.MULTIPLY, List.of(cast(value, type), cast(weight, weightType)));
  }

  private boolean reads(Fields among, RexNode expression) {
    return Variables.contains(among.inputsOf(expression), summarised);
  }

  private RexNode cast(RexNode value, RelDataType type) {
    return rexBuilder.ensureType(RexNodes.typeFor(rexBuilder, type, value), value, false);
  }

  private RexNode isNotNull(RexNode value) {
    return rexBuilder.makeCall(SqlStdOperatorTable.IS_NOT_NULL, value);
  }

  private RexNode onlyIf(List<RexNode> filter, RexNode value) {
    return filter.isEmpty()
        ? value
        : rexBuilder.makeCall(
            SqlStdOperatorTable.CASE,
            RexUtil.composeConjunction(rexBuilder, filter),
            value,
            rexBuilder.makeNullLiteral(value.getType()));
  }

  private record Column(RexNode value, PartialResult merge) {}
}
