// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import static java.util.Objects.requireNonNull;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.FallibleExpressions;
import dev.faqai.planner.query.RexNodes;
import dev.faqai.planner.translate.ValueTypes;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.tools.RelBuilder;

/** Builds expressions. It folds constant conditions, so that the SQL stays short. */
final class ExpressionBuilder {
  private static final int BIGINT_DIGITS = 19;

  /** Gives an expression a type in the plan, and leaves no trace in SQL. */
  private static final SqlOperator RETYPE =
      new SqlSpecialOperator("RETYPE", SqlKind.OTHER) {
        @Override
        public void unparse(SqlWriter writer, SqlCall call, int leftPrec, int rightPrec) {
          call.operand(0).unparse(writer, leftPrec, rightPrec);
        }
      };

  private final RelOptCluster cluster;
  private final RexBuilder rexBuilder;
  private final RelDataTypeFactory typeFactory;
  private final Target target;

  ExpressionBuilder(RelOptCluster cluster, Target target) {
    this.cluster = cluster;
    this.target = target;
    rexBuilder = cluster.getRexBuilder();
    typeFactory = cluster.getTypeFactory();
  }

  /** Returns a builder that neither merges projections nor simplifies. */
  RelBuilder relBuilder() {
    return RelFactories.LOGICAL_BUILDER
        .create(cluster, null)
        .transform(
            config -> config.withSimplify(false).withBloat(-1).withPruneInputOfAggregate(false));
  }

  RexBuilder rexBuilder() {
    return rexBuilder;
  }

  RexNode call(SqlOperator operator, RexNode... operands) {
    return rexBuilder.makeCall(operator, operands);
  }

  RexNode truth(boolean value) {
    return rexBuilder.makeLiteral(value);
  }

  RexNode integer(int value) {
    return rexBuilder.makeExactLiteral(BigDecimal.valueOf(value));
  }

  RexNode bigint(int value) {
    return rexBuilder.makeBigintLiteral(BigDecimal.valueOf(value));
  }

  RexNode zero(RelDataType type) {
    return rexBuilder.makeZeroLiteral(typeFactory.createTypeWithNullability(type, false));
  }

  RexNode nullOf(RelDataType type) {
    RexNode literal = rexBuilder.makeNullLiteral(nullable(type));
    return target.derivesTypes() ? retype(literal.getType(), literal) : literal;
  }

  RelDataType nullable(RelDataType type) {
    return typeFactory.createTypeWithNullability(type, true);
  }

  RelDataType sumType(RelDataType type) {
    return typeFactory.getTypeSystem().deriveSumType(typeFactory, type);
  }

  RexNode and(List<RexNode> conjuncts) {
    return RexUtil.composeConjunction(rexBuilder, conjuncts);
  }

  RexNode and(RexNode... conjuncts) {
    return and(List.of(conjuncts));
  }

  RexNode or(RexNode... disjuncts) {
    return RexUtil.composeDisjunction(rexBuilder, List.of(disjuncts));
  }

  RexNode product(Stream<RexNode> factors) {
    return factors
        .reduce((x, y) -> call(SqlStdOperatorTable.MULTIPLY, x, y))
        .orElseGet(() -> bigint(1));
  }

  RexNode isNotNull(RexNode value) {
    return value.getType().isNullable()
        ? call(SqlStdOperatorTable.IS_NOT_NULL, value)
        : truth(true);
  }

  RexNode isPositive(RexNode count) {
    return call(SqlStdOperatorTable.GREATER_THAN, count, zero(count.getType()));
  }

  /** An UNKNOWN condition chooses {@code otherwise}. */
  RexNode choose(RexNode condition, RexNode then, RexNode otherwise) {
    if (condition instanceof RexLiteral || then.equals(otherwise)) {
      return condition.isAlwaysTrue() ? then : otherwise;
    }
    RelDataType type =
        requireNonNull(typeFactory.leastRestrictive(List.of(then.getType(), otherwise.getType())));
    return rexBuilder.makeCall(
        type,
        SqlStdOperatorTable.CASE,
        List.of(condition, conform(type, then), conform(type, otherwise)));
  }

  RexNode orZero(RexNode condition, RexNode value) {
    return choose(condition, value, zero(value.getType()));
  }

  RexNode orNull(RexNode condition, RexNode value) {
    return choose(condition, value, nullOf(value.getType()));
  }

  /** Returns an expression of exactly the given type. */
  RexNode convert(RelDataType type, RexNode value) {
    if (value.getType().equals(type)) {
      return value;
    }
    return target.derivesTypes()
        ? retype(type, value)
        : rexBuilder.makeAbstractCast(type, value, false);
  }

  /** As {@link #convert}, but keeps the expression's nullability. */
  RexNode conform(RelDataType type, RexNode value) {
    return convert(RexNodes.typeFor(rexBuilder, type, value), value);
  }

  private RexNode retype(RelDataType type, RexNode value) {
    return rexBuilder.makeCall(type, RETYPE, List.of(value));
  }

  /** Returns a number in a type that has room for totals. */
  RexNode summable(RexNode number) {
    return switch (number.getType().getSqlTypeName()) {
      case TINYINT, SMALLINT, INTEGER -> cast(SqlTypeName.BIGINT, number);
      case REAL -> cast(SqlTypeName.DOUBLE, number);
      default -> number;
    };
  }

  /** Returns an exact number in a type in which adding another cannot overflow. */
  RexNode widened(RexNode number) {
    return number.getType().getSqlTypeName() == SqlTypeName.BIGINT
        ? RexNodes.cast(
            rexBuilder, typeFactory.createSqlType(SqlTypeName.DECIMAL, BIGINT_DIGITS, 0), number)
        : summable(number);
  }

  RexNode cast(SqlTypeName type, RexNode value) {
    return RexNodes.cast(rexBuilder, typeFactory.createSqlType(type), value);
  }

  /** Returns a type in which some values sort as they compare, or throws {@link Declined}. */
  RelDataType sortType(List<RexNode> values) {
    List<RelDataType> types = values.stream().map(RexNode::getType).toList();
    RelDataType common = typeFactory.leastRestrictive(types);
    if (common == null
        || !ValueTypes.of(common).isOrdered()
        || !types.stream().allMatch(type -> holds(common, type))) {
      throw new Declined("it compares values that cannot be sorted together without loss");
    } else if (SqlTypeUtil.isApproximateNumeric(common) && !target.sortsFloats()) {
      throw new Declined(
          "it compares floating-point values, and a sort may treat NaN and -0.0 otherwise");
    }
    return common;
  }

  private static boolean holds(RelDataType wide, RelDataType narrow) {
    if (SqlTypeUtil.isExactNumeric(wide) && SqlTypeUtil.isExactNumeric(narrow)) {
      return wide.getScale() >= narrow.getScale()
          && wide.getPrecision() - wide.getScale() >= narrow.getPrecision() - narrow.getScale();
    }
    // A longer CHAR or BINARY would be padded.
    return wide.getSqlTypeName() == narrow.getSqlTypeName()
        && (wide.getPrecision() == narrow.getPrecision()
            || !Set.of(SqlTypeName.CHAR, SqlTypeName.BINARY).contains(wide.getSqlTypeName()));
  }

  /** Throws {@link Declined} unless an expression may be evaluated on rows that join nothing. */
  static RexNode total(RexNode expression) {
    if (FallibleExpressions.arePossible(expression)) {
      throw new Declined("an expression could fail on a row that joins with nothing");
    }
    return expression;
  }
}
