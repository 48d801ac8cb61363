// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.distribute;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.rel.FaqAi;
import dev.faqai.runtime.engine.aggregate.Aggregates;
import dev.faqai.runtime.engine.plan.AggregateFunction;
import dev.faqai.runtime.engine.plan.AggregateSpec;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.PartialResult;
import dev.faqai.runtime.engine.plan.ValueType;
import dev.faqai.runtime.engine.route.Limbs;
import dev.faqai.runtime.engine.route.Merge;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Splits aggregates into what each task computes and how that is merged. Exact totals travel as
 * {@link Limbs}, so that only a final result can overflow.
 */
@API(status = API.Status.INTERNAL)
public final class PartialAggregates {
  /** A join's count gets a word for each input, up to more than any DECIMAL holds. */
  private static final int MAX_COUNT_WORDS = 4;

  private final RelOptCluster cluster;
  private final RexBuilder rexBuilder;
  private final JoinQuery query;
  private final List<AggregateSpec> aggregates;
  private final List<Call> partials;
  private final RelDataType resultType;
  private final int countBits;
  private final Functions functions;

  /** The query is the operator's, or one with the same results. */
  public PartialAggregates(FaqAi operator, JoinQuery query, Functions functions) {
    this.functions = functions;
    this.query = query;
    cluster = operator.getCluster();
    aggregates = operator.translation().plan().aggregates();
    resultType = operator.getRowType();
    countBits = Integer.SIZE * Math.min(operator.getInputs().size(), MAX_COUNT_WORDS);
    rexBuilder = cluster.getRexBuilder();
    partials = query.calls().stream().flatMap(call -> partsOf(call).stream()).distinct().toList();
  }

  /** What a call of {@link #query} gives. */
  static PartialResult resultOf(Call partial) {
    return splitOf(partial).partials().get(0);
  }

  private static AggregateFunction.Split splitOf(Call call) {
    return call.function().split().orElseThrow();
  }

  /** The type in which values of a numeric type are added up. */
  private static RelDataType wide(RelDataTypeFactory types, RelDataType type) {
    return types.createTypeWithNullability(
        SqlTypeUtil.isApproximateNumeric(type)
            ? types.createSqlType(SqlTypeName.DOUBLE)
            : types.createSqlType(
                SqlTypeName.DECIMAL, Merge.MAX_DIGITS, Math.max(0, type.getScale())),
        true);
  }

  private List<Call> partsOf(Call call) {
    RelDataTypeFactory types = cluster.getTypeFactory();
    List<Call> parts = new ArrayList<>();
    for (PartialResult partial : splitOf(call).partials()) {
      RelDataType type =
          switch (partial) {
            case COUNT -> wide(types, types.createSqlType(SqlTypeName.BIGINT));
            case SUM, SUM0 -> wide(types, call.arguments().get(0).getType());
            case MIN, MAX, EXISTS -> call.type();
            case STATE -> types.createSqlType(SqlTypeName.VARBINARY, Integer.MAX_VALUE);
          };
      parts.add(
          call.withFunction(
              Aggregates.partial(call.function(), ValueTypes.of(call.type()), partial),
              types.createTypeWithNullability(type, true)));
    }
    return parts;
  }

  /** The query of each task, which groups by all keys at once. */
  public JoinQuery query() {
    List<List<Integer>> sets =
        query.output() == Output.GROUPS
            ? List.of(IntStream.range(0, query.keys().size()).boxed().toList())
            : query.groupingSets();
    return new JoinQuery(query.tree(), query.output(), query.keys(), sets, partials);
  }

  /** The limbs of each partial result that is an exact total. */
  public List<Limbs> totals() {
    return partials.stream().flatMap(partial -> Stream.ofNullable(limbsOf(partial))).toList();
  }

  private @Nullable Limbs limbsOf(Call partial) {
    boolean counts = resultOf(partial) == PartialResult.COUNT;
    if (!(counts || resultOf(partial).isSum()) || !SqlTypeUtil.isDecimal(partial.type())) {
      return null;
    }
    int digits = counts ? 0 : partial.arguments().get(0).getType().getPrecision();
    return new Limbs(
        query.keys().size() + partials.indexOf(partial),
        Limbs.countFor(countBits + BigInteger.TEN.pow(digits).bitLength() - 1),
        partial.type().getScale());
  }

  /** For each field of a task's row after the keys, the partial result that it is or belongs to. */
  private List<Call> columns() {
    return partials.stream()
        .flatMap(
            partial -> {
              Limbs limbs = limbsOf(partial);
              return Collections.nCopies(limbs == null ? 1 : limbs.count(), partial).stream();
            })
        .toList();
  }

  /**
   * Fields have the names of their results: Flink drops a projection that only renames, and then
   * looks for the time of a window by its name.
   */
  public RelDataType rowType() {
    RelDataTypeFactory.Builder fields = cluster.getTypeFactory().builder();
    List<String> names = resultType.getFieldNames();
    query.keys().forEach(key -> fields.add(names.get(fields.getFieldCount()), key.getType()));
    for (Call partial : columns()) {
      String name = names.get(query.keys().size() + firstUse(partial));
      if (limbsOf(partial) == null) {
        fields.add(name, partial.type());
      } else {
        fields.add(name, SqlTypeName.BIGINT).nullable(true);
      }
    }
    return fields.uniquify().build();
  }

  private int firstUse(Call partial) {
    return Iterables.indexOf(query.calls(), call -> partsOf(call).contains(partial));
  }

  /** Returns the results, given the tasks' rows. */
  public RelNode merge(RelNode tasks) {
    RelNode merged = query.output() == Output.GROUPS ? aggregate(tasks) : tasks;
    List<RexNode> fields = RexNodes.fieldsOf(merged);
    int keys = query.keys().size();
    List<Call> columns = columns();
    List<RexNode> results = new ArrayList<>(fields.subList(0, keys));
    for (int i = 0; i < query.calls().size(); i++) {
      Call call = query.calls().get(i);
      List<RexNode> parts = new ArrayList<>();
      for (var part : partsOf(call)) {
        parts.addAll(
            fields.subList(keys + columns.indexOf(part), keys + columns.lastIndexOf(part) + 1));
      }
      results.add(finish(call, aggregates.get(i), parts));
    }
    for (RelDataTypeField field : resultType.getFieldList()) {
      RexNode result = results.get(field.getIndex());
      if (!result.getType().equals(field.getType())) {
        results.set(field.getIndex(), rexBuilder.makeAbstractCast(field.getType(), result, false));
      }
    }
    return LogicalProject.create(merged, List.of(), results, resultType, Set.of());
  }

  private RelNode aggregate(RelNode tasks) {
    int keys = query.keys().size();
    List<AggregateCall> calls = new ArrayList<>();
    for (Call partial : columns()) {
      SqlAggFunction function =
          switch (resultOf(partial)) {
            case COUNT, SUM0 -> SqlStdOperatorTable.SUM0;
            case SUM -> SqlStdOperatorTable.SUM;
            case MIN -> SqlStdOperatorTable.MIN;
            case MAX, EXISTS -> SqlStdOperatorTable.MAX;
            case STATE -> functions.mergeOfStates(aggregates.get(firstUse(partial)));
          };
      calls.add(
          AggregateCall.create(
              function,
              false,
              false,
              false,
              List.of(),
              List.of(keys + calls.size()),
              -1,
              null,
              RelCollations.EMPTY,
              keys,
              tasks,
              null,
              tasks.getRowType().getFieldNames().get(keys + calls.size())));
    }
    return LogicalAggregate.create(
        tasks,
        List.of(),
        ImmutableBitSet.range(keys),
        query.groupingSets().stream().map(ImmutableBitSet::of).toList(),
        calls);
  }

  private RexNode finish(Call call, AggregateSpec aggregate, List<RexNode> parts) {
    RexNode first = parts.get(0);
    List<Call> calls = partsOf(call);
    if (resultOf(calls.get(0)) == PartialResult.STATE) {
      RelDataTypeFactory types = cluster.getTypeFactory();
      boolean isCast = splitOf(call).finish() == AggregateFunction.Finish.CAST_FROM_DOUBLE;
      RelDataType type =
          types.createTypeWithNullability(
              isCast ? types.createSqlType(SqlTypeName.DOUBLE) : call.type(), true);
      return rexBuilder.makeCall(
          type,
          functions.resultOfState(
              aggregate.withFunction(aggregate.function(), ValueTypes.of(type)), type),
          parts);
    } else if (limbsOf(calls.get(0)) != null) {
      return exact(calls.get(0), aggregate.name(), call.type(), parts);
    } else if (splitOf(call).finish() != AggregateFunction.Finish.MEAN) {
      return first;
    }
    RexNode count =
        exact(calls.get(1), aggregate.name(), calls.get(1).type(), parts.subList(1, parts.size()));
    return rexBuilder.makeCall(
        SqlStdOperatorTable.DIVIDE, first, rexBuilder.makeCast(first.getType(), count));
  }

  private RexNode exact(Call total, String name, RelDataType type, List<RexNode> limbs) {
    RelDataTypeFactory types = cluster.getTypeFactory();
    return rexBuilder.makeCall(
        types.createTypeWithNullability(
            SqlTypeUtil.isDecimal(type) ? type : types.createSqlType(SqlTypeName.BIGINT), true),
        functions.exactResult(name, ValueTypes.of(type), requireNonNull(limbsOf(total))),
        limbs);
  }

  /** The functions that a host adds to its SQL. */
  public interface Functions {
    /**
     * Takes the limbs of a total, then those of a count if it is to divide, and checks the type.
     */
    SqlOperator exactResult(String aggregate, ValueType type, Limbs total);

    /** Calls {@link AggregateStates#merge}. */
    SqlAggFunction mergeOfStates(AggregateSpec aggregate);

    /** Calls {@link AggregateStates#result}. */
    SqlOperator resultOfState(AggregateSpec aggregate, RelDataType type);
  }
}
