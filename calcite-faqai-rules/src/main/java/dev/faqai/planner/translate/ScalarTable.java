// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import static java.util.Objects.requireNonNull;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.FallibleExpressions;
import dev.faqai.planner.query.Fields;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.ValueType;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.checkerframework.checker.nullness.qual.Nullable;

/** Numbers the expressions that the host may have to evaluate. */
final class ScalarTable {
  static final long MILLIS_PER_DAY = 86_400_000;

  private final Fields fields;
  private final Map<RexNode, Scalar> scalars = new HashMap<>();
  private final List<RexNode> expressions = new ArrayList<>();

  ScalarTable(Fields fields) {
    this.fields = fields;
  }

  /** The expression of each scalar, by id. */
  List<RexNode> expressions() {
    return Collections.unmodifiableList(expressions);
  }

  /** Whether an expression is a term or a constant. */
  boolean isLeaf(RexNode expression) {
    return Long.bitCount(inputsOf(expression)) <= 1;
  }

  long inputsOf(RexNode expression) {
    return fields.inputsOf(expression);
  }

  Scalar of(RexNode expression) {
    Scalar scalar = scalars.get(expression);
    if (scalar == null) {
      Scalar.Shortcut shortcut = shortcut(expression);
      if (shortcut == null
          && RelOptUtil.InputFinder.bits(expression).asList().stream()
              .anyMatch(index -> fields.field(index).getType().isStruct())) {
        throw new Declined("an expression over the join reads a ROW column");
      }
      scalar =
          new Scalar(
              expressions.size(),
              ValueTypes.of(expression.getType()),
              fields.readBy(expression),
              shortcut,
              FallibleExpressions.arePossible(expression),
              CostlyExpressions.isUnbounded(expression));
      scalars.put(expression, scalar);
      expressions.add(expression);
    }
    return scalar;
  }

  private Scalar.@Nullable Shortcut shortcut(RexNode expression) {
    if (expression instanceof RexInputRef) {
      return new Scalar.Identity();
    } else if (expression instanceof RexLiteral literal) {
      return literal(literal);
    } else if (!(expression instanceof RexCall)
        || !ValueTypes.of(expression.getType()).isInteger()
        || Long.bitCount(inputsOf(expression)) != 1) {
      return null;
    }
    RexCall call = (RexCall) expression;
    RexNode base = call.getOperands().get(0);
    boolean sameUnit =
        ValueTypes.of(base.getType()).isInteger()
            && inputsOf(base) != 0
            && (SqlTypeUtil.isNumeric(base.getType())
                ? SqlTypeUtil.isNumeric(call.getType())
                : base.getType().getSqlTypeName() == call.getType().getSqlTypeName());
    if (sameUnit && call.isA(SqlKind.CAST) && SqlTypeUtil.isNumeric(call.getType())) {
      return new Scalar.Offset(of(base), 0);
    }
    if (!sameUnit
        || !(call.isA(SqlKind.PLUS) || call.isA(SqlKind.MINUS))
        || !(call.getOperands().get(1) instanceof RexLiteral step)
        || step.isNull()) {
      return null;
    }
    Long delta = delta(base.getType(), step);
    return delta == null || delta == Long.MIN_VALUE
        ? null
        : new Scalar.Offset(of(base), call.isA(SqlKind.PLUS) ? delta : -delta);
  }

  /** Returns how many of a type's units a literal adds, if that is always the same. */
  private static @Nullable Long delta(RelDataType type, RexLiteral step) {
    if (!ValueTypes.of(step.getType()).isInteger()) {
      return null;
    }
    boolean isDuration = step.getType().getFamily() == SqlTypeFamily.INTERVAL_DAY_TIME;
    long value = requireNonNull(step.getValueAs(Long.class));
    return switch (type.getSqlTypeName()) {
      case DATE -> isDuration ? Long.valueOf(value / MILLIS_PER_DAY) : null;
      case TIMESTAMP -> isDuration ? Long.valueOf(value) : null;
      default ->
          SqlTypeUtil.isNumeric(type) && SqlTypeUtil.isNumeric(step.getType())
              ? Long.valueOf(value)
              : null;
    };
  }

  private static Scalar.@Nullable Literal literal(RexLiteral literal) {
    ValueType type = ValueTypes.of(literal.getType());
    if (literal.isNull()) {
      return new Scalar.Literal(null);
    } else if (literal.getValue() instanceof BigDecimal number
        && type.isInteger()
        && number.scale() <= 0) {
      return new Scalar.Literal((Serializable) type.box(number.longValue()));
    } else if (literal.getValue() instanceof BigDecimal number
        && type.kind() == ValueType.Kind.DECIMAL) {
      return new Scalar.Literal(number);
    } else if (literal.getValue() instanceof Number number
        && type.kind() == ValueType.Kind.DOUBLE) {
      return new Scalar.Literal(number.doubleValue());
    }
    return null;
  }
}
