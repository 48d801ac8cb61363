// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.config.FaqAiMode;
import dev.faqai.planner.query.Call;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.rel.FaqAi;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Output;
import dev.faqai.runtime.engine.plan.PartitionKey;
import dev.faqai.runtime.engine.plan.QueryPlan;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Snapshot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.flink.table.planner.calcite.FlinkTypeFactory;
import org.apache.flink.table.planner.functions.bridging.BridgingSqlFunction;
import org.apache.flink.table.planner.plan.utils.AsyncUtil;
import org.apache.flink.table.planner.plan.utils.PythonUtil;
import org.apache.flink.table.types.logical.DecimalType;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Declines what the executor would not compute exactly as Flink does. Flink's code evaluates each
 * expression that reads one table; only arithmetic between tables is the executor's own.
 */
final class Support {
  private static final Set<SqlKind> ARITHMETIC =
      EnumSet.of(
          SqlKind.PLUS,
          SqlKind.MINUS,
          SqlKind.TIMES,
          SqlKind.DIVIDE,
          SqlKind.MINUS_PREFIX,
          SqlKind.CAST,
          SqlKind.REINTERPRET);

  private static final Set<SqlTypeFamily> FAMILIES =
      EnumSet.of(
          SqlTypeFamily.BOOLEAN,
          SqlTypeFamily.NUMERIC,
          SqlTypeFamily.CHARACTER,
          SqlTypeFamily.BINARY,
          SqlTypeFamily.DATE,
          SqlTypeFamily.TIME,
          SqlTypeFamily.TIMESTAMP,
          SqlTypeFamily.INTERVAL_YEAR_MONTH,
          SqlTypeFamily.INTERVAL_DAY_TIME);

  /** The executor holds a timestamp in a long, which has room for every microsecond. */
  private static final int MAX_TIMESTAMP_PRECISION = 6;

  private Support() {}

  static void check(FaqAi operator, FaqAiMode mode) {
    QueryPlan plan = operator.translation().plan();
    require(
        mode == FaqAiMode.FORCE || plan.atoms().anyMatch(Formula.Less.class::isInstance),
        "no inequality relates the tables, and Flink distributes joins on keys well");
    require(
        mode == FaqAiMode.FORCE || !onlyLooksUp(operator),
        "its key is unique in all tables but one, so there is nothing to gain");
    require(Plans.nodes(operator, Snapshot.class).isEmpty(), "it has a lookup join");
    operator
        .getInputs()
        .forEach(
            input ->
                input.getRowType().getFieldList().forEach(field -> checkType(field.getType())));
    operator.translation().expressions().forEach(expression -> checkType(expression.getType()));
    operator.query().calls().forEach(Support::checkCall);
    Fields fields = new Fields(operator.getInputs());
    operator.query().expressions().forEach(expression -> checkExpression(expression, fields));
  }

  /** Whether the join is known to be no larger than one of its inputs. */
  private static boolean onlyLooksUp(FaqAi operator) {
    QueryPlan plan = operator.translation().plan();
    PartitionKey key = PartitionKey.sharedIn(plan);
    // Flink cannot run every subquery that the operator can.
    return plan.output() != Output.PER_ROW
        && Long.bitCount(key.inputs()) == plan.inputs().size()
        && IntStream.range(0, plan.inputs().size())
                .filter(input -> !isUnique(operator.getInput(input), key.termsOf(input)))
                .count()
            <= 1;
  }

  private static boolean isUnique(RelNode input, List<Scalar> terms) {
    ImmutableBitSet columns =
        ImmutableBitSet.of(
            terms.stream()
                .filter(term -> term.shortcut() instanceof Scalar.Identity)
                .map(term -> term.fields().get(0).index())
                .toList());
    return !columns.isEmpty()
        && Boolean.TRUE.equals(
            input.getCluster().getMetadataQuery().areColumnsUnique(input, columns));
  }

  private static void checkType(RelDataType type) {
    require(
        FAMILIES.contains(type.getSqlTypeName().getFamily())
            && ValueTypes.of(type).isOrdered()
            && !FlinkTypeFactory.isTimeIndicatorType(type)
            && !(SqlTypeUtil.isDatetime(type) && type.getPrecision() > MAX_TIMESTAMP_PRECISION),
        "it reads a value of type " + type);
  }

  private static void checkCall(Call call) {
    require(
        call.function().split().isPresent() && !call.distinct(),
        "the partial results of " + call + " cannot be merged");
    require(
        call.function().isIdempotent() || SqlTypeUtil.isNumeric(call.type()),
        "it adds up intervals");
  }

  private static void checkExpression(RexNode expression, Fields fields) {
    if (!(expression instanceof RexCall call)) {
      return;
    }
    require(
        !PythonUtil.containsPythonCall(call) && !AsyncUtil.containsAsyncCall(call),
        "it calls a Python or asynchronous function");
    if (Long.bitCount(fields.inputsOf(call)) > 1) {
      require(
          agrees(call),
          "Flink has rules of its own for "
              + call.getOperator().getName()
              + " on the types of "
              + call);
      call.getOperands().forEach(operand -> checkExpression(operand, fields));
    }
  }

  private static boolean agrees(RexCall call) {
    RelDataType type = call.getType();
    List<RelDataType> operands = call.getOperands().stream().map(RexNode::getType).toList();
    if (call.isA(SqlKind.BINARY_COMPARISON)) {
      return operands.stream().noneMatch(RelDataType::isStruct)
          && operands.stream().map(Support::comparedAs).distinct().count() == 1
          && (operands.stream().noneMatch(SqlTypeUtil::isApproximateNumeric)
              || operands.stream().allMatch(SqlTypeUtil::isApproximateNumeric)
              || operands.stream()
                  .allMatch(operand -> isDouble(operand) || SqlTypeUtil.isIntType(operand)));
    } else if (!call.isA(ARITHMETIC) || !ValueTypes.of(type).isNumber()) {
      // The executor knows ABS by its name.
      return !(call.getOperator() instanceof BridgingSqlFunction
          && call.getOperator().getName().equals("ABS"));
    } else if (!operands.stream().allMatch(SqlTypeUtil::isNumeric)) {
      return false;
    } else if (!SqlTypeUtil.isDecimal(type)) {
      return isDouble(type)
          || (SqlTypeUtil.isIntType(type) && operands.stream().allMatch(SqlTypeUtil::isIntType));
    }
    // Flink rounds a quotient, and any result whose precision it has had to cap.
    return operands.stream().allMatch(SqlTypeUtil::isExactNumeric)
        && (call.isA(SqlKind.CAST)
            ? type.getScale() >= operands.get(0).getScale()
                && wholeDigits(type) >= wholeDigits(operands.get(0))
            : !call.isA(SqlKind.DIVIDE) && type.getPrecision() < DecimalType.MAX_PRECISION);
  }

  /** Flink converts between other types as it compares them, for instance by the time zone. */
  private static @Nullable Object comparedAs(RelDataType type) {
    SqlTypeName name = type.getSqlTypeName();
    return SqlTypeUtil.isDatetime(type) ? name : name.getFamily();
  }

  /** Flink's FLOAT has 32 bits, where Calcite's has 64. */
  private static boolean isDouble(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.DOUBLE;
  }

  private static int wholeDigits(RelDataType type) {
    return type.getPrecision() - type.getScale();
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new Declined(otherwise);
    }
  }
}
