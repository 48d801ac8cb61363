// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.flink.operator.Expression;
import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.runtime.engine.plan.Scalar;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.planner.calcite.FlinkContext;
import org.apache.flink.table.planner.calcite.FlinkTypeFactory;
import org.apache.flink.table.planner.codegen.CodeGenException;
import org.apache.flink.table.planner.codegen.CodeGenUtils;
import org.apache.flink.table.planner.codegen.CodeGeneratorContext;
import org.apache.flink.table.planner.codegen.ExprCodeGenerator;
import org.apache.flink.table.planner.codegen.FunctionCodeGenerator;
import org.apache.flink.table.planner.codegen.GeneratedExpression;
import org.apache.flink.table.planner.utils.ShortcutUtils;
import org.apache.flink.table.runtime.generated.GeneratedFunction;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;

/** Generates code with Flink's own generator, so that an expression means what it does in Flink. */
final class ExpressionCompiler {
  private static final String ROW = "in1";

  private final FlinkContext context;

  ExpressionCompiler(RelOptCluster cluster) {
    context = ShortcutUtils.unwrapContext(cluster);
  }

  List<Expression> compileAll(List<RexNode> expressions, Fields fields) {
    return expressions.stream().map(expression -> compile(expression, fields)).toList();
  }

  Expression compile(RexNode expression, Fields fields) {
    RowType arguments =
        RowType.of(
            Fields.references(expression).stream()
                .map(field -> FlinkTypeFactory.toLogicalType(field.getType()).copy(true))
                .toArray(LogicalType[]::new));
    return new Expression(
        fields.readBy(expression).stream().mapToInt(Scalar.Field::index).toArray(),
        arguments,
        expression instanceof RexInputRef ? null : generate(Fields.packed(expression), arguments));
  }

  @SuppressWarnings("unchecked")
  private GeneratedFunction<MapFunction<RowData, Object>> generate(
      RexNode expression, RowType arguments) {
    CodeGeneratorContext code =
        new CodeGeneratorContext(context.getTableConfig(), context.getClassLoader());
    GeneratedExpression value;
    try {
      value =
          new ExprCodeGenerator(code, false)
              .bindInput(arguments, ROW, scala.Option.empty())
              .generateExpression(expression);
    } catch (CodeGenException e) {
      throw new Declined("Flink generates no code for " + expression + ": " + e.getMessage());
    }
    String type = CodeGenUtils.primitiveTypeTermForType(value.resultType());
    String body =
        "%s\nObject faqAiValue = null;\nif (!(%s)) {\nfaqAiValue = (%s) (%s);\n}\nreturn faqAiValue;"
            .formatted(value.code(), value.nullTerm(), type, value.resultTerm());
    GeneratedFunction<MapFunction<RowData, Object>> function =
        FunctionCodeGenerator.generateFunction(
            code,
            "FaqAiScalar",
            (Class<MapFunction<RowData, Object>>) (Class<?>) MapFunction.class,
            body,
            value.resultType(),
            arguments,
            ROW,
            scala.Option.empty(),
            scala.Option.empty(),
            CodeGenUtils.DEFAULT_COLLECTOR_TERM(),
            CodeGenUtils.DEFAULT_CONTEXT_TERM());
    // Code that does not compile must fail now, while the stock plan can still be taken.
    function.compile(context.getClassLoader());
    return function;
  }
}
