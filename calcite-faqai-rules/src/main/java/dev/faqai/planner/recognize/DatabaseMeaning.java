// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.recognize;

import com.google.common.collect.Sets;
import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.OperatorKinds;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.rel.FaqAi;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.engine.plan.AggregateFunction;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.PartialResult;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.dialect.HsqldbSqlDialect;
import org.apache.calcite.sql.dialect.PostgresqlSqlDialect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * What means the same in a database and in Calcite: exact arithmetic and comparisons, on types
 * whose values are fetched whole. Any other column is <i>opaque</i>, and may only be passed on.
 */
final class DatabaseMeaning {
  private static final int BIGINT_DIGITS = 19;
  private static final Set<SqlTypeName> INTEGERS =
      EnumSet.of(
          SqlTypeName.BOOLEAN,
          SqlTypeName.TINYINT,
          SqlTypeName.SMALLINT,
          SqlTypeName.INTEGER,
          SqlTypeName.BIGINT);
  private static final Set<SqlTypeName> EXACT =
      Sets.union(INTEGERS, EnumSet.of(SqlTypeName.DECIMAL, SqlTypeName.DATE));

  /** The databases that are tested. PostgreSQL has infinite dates, and a decimal NaN. */
  private static final Map<Class<?>, Set<SqlTypeName>> TYPES_BY_DIALECT =
      Map.of(HsqldbSqlDialect.class, EXACT, PostgresqlSqlDialect.class, INTEGERS);

  private final Set<SqlTypeName> types;

  DatabaseMeaning(SqlDialect dialect) {
    types = TYPES_BY_DIALECT.getOrDefault(dialect.getClass(), Set.of());
  }

  /**
   * Throws {@link Declined} unless the operators of a tree, and the nodes above them, which would
   * leave the database with them, mean the same here.
   */
  void check(RelNode rel, List<RelNode> ancestors) {
    List<Boolean> opaque = opaqueFields(rel);
    for (RelNode ancestor : ancestors) {
      opaque = through(ancestor, opaque);
    }
  }

  boolean isOpaque(RelDataType type) {
    return !types.contains(type.getSqlTypeName());
  }

  private List<Boolean> opaqueFields(RelNode rel) {
    RelNode node = Plans.strip(rel);
    if (Plans.nodes(node).stream().noneMatch(FaqAi.class::isInstance)) {
      return node.getRowType().getFieldList().stream()
          .map(field -> isOpaque(field.getType()))
          .toList();
    }
    return through(
        node, node.getInputs().stream().flatMap(input -> opaqueFields(input).stream()).toList());
  }

  /** Returns which fields of a node are opaque, given those of its inputs. */
  private static List<Boolean> through(RelNode node, List<Boolean> opaque) {
    if (node instanceof FaqAi operator) {
      JoinQuery query = operator.query();
      query.tree().conditions().forEach(condition -> require(condition, opaque, true));
      boolean groups = query.output() == Output.GROUPS;
      return Stream.concat(
              query.keys().stream()
                  .map(key -> groups ? require(key, opaque, false) : passed(key, opaque)),
              query.calls().stream().map(call -> aggregated(call, opaque)))
          .toList();
    } else if (node instanceof Project project) {
      return project.getProjects().stream().map(field -> passed(field, opaque)).toList();
    } else if (node instanceof Filter filter) {
      require(filter.getCondition(), opaque, false);
      return opaque;
    } else if (node instanceof Sort sort) {
      sort.getSortExps().forEach(key -> require(key, opaque, false));
      return opaque;
    } else if (node instanceof Aggregate aggregate) {
      List<RexNode> row = RexNodes.fieldsOf(aggregate.getInput());
      return Stream.concat(
              aggregate.getGroupSet().asList().stream()
                  .map(key -> require(row.get(key), opaque, false)),
              aggregate.getAggCallList().stream()
                  .map(call -> aggregated(Calls.of(call, row), opaque)))
          .toList();
    }
    throw differs("the " + node.getRelTypeName() + " above the join");
  }

  private static boolean passed(RexNode expression, List<Boolean> opaque) {
    return expression instanceof RexInputRef field
        ? opaque.get(field.getIndex())
        : require(expression, opaque, false);
  }

  /** A database's integer total may outgrow the type that Calcite gives it, until it is fetched. */
  private static boolean aggregated(Call call, List<Boolean> opaque) {
    // Databases agree on the results that need no more than merging, and on no quotient.
    PartialResult result =
        call.function()
            .split()
            .filter(split -> split.finish() == AggregateFunction.Finish.IDENTITY)
            .map(split -> split.partials().get(0))
            .filter(partial -> partial != PartialResult.STATE)
            .orElseThrow(() -> differs(call.function().kind().name()));
    boolean sums = result.isSum();
    call.filter().forEach(condition -> require(condition, opaque, true));
    for (RexNode argument : call.arguments()) {
      if (result == PartialResult.COUNT && !call.distinct()) {
        passed(argument, opaque);
      } else {
        require(argument, opaque, sums);
      }
    }
    return sums
        && SqlTypeUtil.isIntType(call.type())
        && call.type().getSqlTypeName() != SqlTypeName.BIGINT;
  }

  /** Throws unless an expression means the same; so its value is not opaque. */
  private static boolean require(RexNode expression, List<Boolean> opaque, boolean isWidened) {
    RexNode different =
        firstDifferent(expression, field -> opaque.get(field.getIndex()), isWidened);
    if (different != null) {
      throw differs(
          different instanceof RexCall call
              ? call.getOperator().getName() + " on " + call.getType().getSqlTypeName()
              : "a value of type " + different.getType().getSqlTypeName());
    }
    return false;
  }

  private static Declined differs(String what) {
    return RemoteJoins.leave(
        "its tables are all in one database, which may treat " + what + " otherwise than Calcite");
  }

  private static @Nullable RexNode firstDifferent(
      RexNode expression, Predicate<RexInputRef> isOpaque, boolean isWidened) {
    if (expression instanceof RexInputRef field) {
      return isOpaque.test(field) ? field : null;
    }
    if (!(expression instanceof RexCall call)) {
      return (expression instanceof RexLiteral || expression instanceof RexDynamicParam)
              && (EXACT.contains(expression.getType().getSqlTypeName())
                  || RexLiteral.isNullLiteral(expression)
                  || isWholeDays(expression))
          ? null
          : expression;
    }
    if (isNullTest(call)) {
      return null;
    }
    boolean same =
        EXACT.contains(call.getType().getSqlTypeName())
            && (call.isA(OperatorKinds.LOGIC)
                || call.isA(SqlKind.BINARY_COMPARISON)
                || isWideningCast(call)
                || (isArithmetic(call) && (isWidened || !SqlTypeUtil.isIntType(call.getType()))));
    return same
        ? call.getOperands().stream()
            .map(operand -> firstDifferent(operand, isOpaque, isWidened))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null)
        : call;
  }

  /**
   * Whether a term has the same value if the database computes it as if Calcite does, on the
   * fetched fields. A shift of a time commutes with the loss of its last digits.
   */
  boolean isFetchedAlike(RexNode term) {
    return !(term instanceof RexCall call)
        || firstDifferent(term, field -> isOpaque(field.getType()), true) == null
        || ((isArithmetic(call) || isWideningCast(call) || call.isA(SqlKind.COALESCE))
            && !SqlTypeUtil.isCharacter(call.getType())
            && call.getOperands().stream()
                .allMatch(
                    operand ->
                        operand.getType().getSqlTypeName() != SqlTypeName.REAL
                            && isFetchedAlike(operand)));
  }

  private static boolean isNullTest(RexCall call) {
    return (call.isA(SqlKind.IS_NULL) || call.isA(SqlKind.IS_NOT_NULL))
        && call.getOperands().get(0) instanceof RexInputRef;
  }

  private static boolean isWholeDays(RexNode expression) {
    return expression instanceof RexLiteral
        && expression.getType().getSqlTypeName() == SqlTypeName.INTERVAL_DAY;
  }

  private static boolean isArithmetic(RexCall call) {
    return call.isA(OperatorKinds.RING) || call.getOperator().equals(SqlStdOperatorTable.ABS);
  }

  private static boolean isWideningCast(RexCall call) {
    if (!call.isA(SqlKind.CAST)) {
      return false;
    }
    RelDataType from = call.getOperands().get(0).getType();
    RelDataType to = call.getType();
    return SqlTypeUtil.equalSansNullability(from, to)
        || (SqlTypeUtil.isExactNumeric(from)
            && (to.getSqlTypeName() == SqlTypeName.DOUBLE
                || (SqlTypeUtil.isExactNumeric(to) && to.getScale() >= from.getScale())));
  }

  /** Returns an operator that computes in decimals, since no database lets an integer wrap. */
  static RelNode widened(LogicalFaqAi operator) {
    RexBuilder rexBuilder = operator.getCluster().getRexBuilder();
    RelDataType wide =
        rexBuilder.getTypeFactory().createSqlType(SqlTypeName.DECIMAL, BIGINT_DIGITS, 0);
    UnaryOperator<RexNode> widen =
        one -> SqlTypeUtil.isIntType(one.getType()) ? RexNodes.cast(rexBuilder, wide, one) : one;
    return operator.accept(
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            List<RexNode> operands = visitList(call.getOperands());
            if (isArithmetic(call) && SqlTypeUtil.isIntType(call.getType())) {
              operands = operands.stream().map(widen).toList();
            }
            if (operands.equals(call.getOperands())) {
              return call;
            }
            return call.isA(SqlKind.CAST)
                ? operands.get(0)
                : rexBuilder.makeCall(call.getOperator(), operands);
          }
        });
  }
}
