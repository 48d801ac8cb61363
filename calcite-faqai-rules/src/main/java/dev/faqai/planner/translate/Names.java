// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.translate;

import static java.util.Objects.requireNonNull;

import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.Plans;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Calc;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;
import org.apiguardian.api.API;

/** Writes inputs and expressions with the user's table and column names, for people to read. */
@API(status = API.Status.INTERNAL)
public final class Names {
  private final RexBuilder rexBuilder;
  private final Fields fields;
  private final List<String> inputs = new ArrayList<>();

  Names(RexBuilder rexBuilder, List<RelNode> rels) {
    this.rexBuilder = rexBuilder;
    fields = new Fields(rels);
    List<String> tables = rels.stream().map(Names::tableOf).toList();
    for (int i = 0; i < tables.size(); i++) {
      // Aliases do not survive into a plan, so a table that is read twice gets numbers.
      String table = tables.get(i);
      inputs.add(
          Collections.frequency(tables, table) == 1
              ? table
              : table + "#" + Collections.frequency(tables.subList(0, i + 1), table));
    }
  }

  private static String tableOf(RelNode rel) {
    RelNode node = Plans.strip(rel);
    RelOptTable table = node.getTable();
    if (table != null) {
      return Util.last(table.getQualifiedName());
    }
    return node instanceof Project || node instanceof Filter || node instanceof Calc
        ? tableOf(node.getInput(0))
        : "subquery";
  }

  public List<String> inputs() {
    return List.copyOf(inputs);
  }

  public String of(RexNode expression) {
    if (expression instanceof RexInputRef reference) {
      return inputs.get(fields.position(reference.getIndex()).input())
          + "."
          + fields.field(reference.getIndex()).getName();
    } else if (expression instanceof RexLiteral literal) {
      return literal(literal);
    } else if (!(expression instanceof RexCall)) {
      return expression.toString();
    } else if (expression.isA(SqlKind.SEARCH)) {
      return of(RexUtil.expandSearch(rexBuilder, null, expression));
    }
    RexCall call = (RexCall) expression;
    String name = call.getOperator().getName();
    List<RexNode> operands = call.getOperands();
    if (call.isA(SqlKind.CAST)) {
      return "CAST(" + of(operands.get(0)) + " AS " + call.getType() + ")";
    } else if (call.isA(SqlKind.CASE)) {
      return IntStream.range(0, operands.size())
          .mapToObj(
              i ->
                  (i == operands.size() - 1 ? "ELSE " : i % 2 == 0 ? "WHEN " : "THEN ")
                      + of(operands.get(i)))
          .collect(Collectors.joining(" ", "CASE ", " END"));
    } else if (isInfix(call)) {
      return operands.stream()
          .map(operand -> operand(call, operand))
          .collect(Collectors.joining(" " + name + " "));
    }
    return switch (call.getOperator().getSyntax()) {
      case PREFIX -> name + (name.length() > 1 ? " " : "") + operand(call, operands.get(0));
      case POSTFIX -> operand(call, operands.get(0)) + " " + name;
      default -> operands.stream().map(this::of).collect(Collectors.joining(", ", name + "(", ")"));
    };
  }

  private static boolean isInfix(RexNode expression) {
    return expression instanceof RexCall call
        && (call.getOperator().getSyntax() == SqlSyntax.BINARY
            || call.isA(SqlKind.PLUS)
            || call.isA(SqlKind.MINUS)
            || call.isA(SqlKind.LIKE));
  }

  private String operand(RexCall call, RexNode operand) {
    boolean leads = isInfix(call) && call.getOperands().lastIndexOf(operand) == 0;
    boolean bare =
        !isInfix(operand)
            || ((RexCall) operand).getOperator().getLeftPrec()
                > call.getOperator().getLeftPrec() - (leads ? 1 : 0);
    return bare ? of(operand) : "(" + of(operand) + ")";
  }

  private static String literal(RexLiteral literal) {
    if (literal.isNull()) {
      return "NULL";
    } else if (SqlTypeUtil.isInterval(literal.getType())) {
      TimeUnit unit = literal.getType().getSqlTypeName().getEndUnit();
      BigDecimal count =
          requireNonNull(literal.getValueAs(BigDecimal.class))
              .divide(unit.multiplier, MathContext.DECIMAL64);
      return "INTERVAL '" + count.toPlainString() + "' " + unit;
    } else if (SqlTypeUtil.isCharacter(literal.getType())) {
      return "'" + RexLiteral.stringValue(literal).replace("'", "''") + "'";
    }
    // The digest may end in the type, which begins with a letter where a time's colon has a digit.
    String text = literal.toString().replaceFirst(":[A-Z].*", "");
    return SqlTypeUtil.isDatetime(literal.getType())
        ? literal.getType().getSqlTypeName() + " '" + text + "'"
        : text;
  }
}
