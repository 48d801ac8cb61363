// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.cancel;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.function.Function;
import org.apache.calcite.linq4j.tree.BlockStatement;
import org.apache.calcite.linq4j.tree.DeclarationStatement;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.ForStatement;
import org.apache.calcite.linq4j.tree.FunctionExpression;
import org.apache.calcite.linq4j.tree.MemberDeclaration;
import org.apache.calcite.linq4j.tree.MethodCallExpression;
import org.apache.calcite.linq4j.tree.MethodDeclaration;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.linq4j.tree.Shuttle;
import org.apache.calcite.linq4j.tree.Statement;
import org.apache.calcite.linq4j.tree.WhileStatement;
import org.apache.calcite.runtime.ResultSetEnumerable;
import org.apache.calcite.util.BuiltInMethod;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Puts a {@link Checkpoint} in each loop and each function of a plan's code. Checking the scans
 * would not do: joins and windows loop over rows that they have read long ago, but every turn of
 * such a loop is generated code, or calls some.
 */
final class Checkpoints extends Shuttle {
  private static final ParameterExpression CHECKPOINT =
      Expressions.parameter(Modifier.FINAL, Checkpoint.class, "faqAiCheckpoint");
  private static final Statement PASS = Expressions.statement(Expressions.call(CHECKPOINT, "pass"));

  private Checkpoints() {}

  /**
   * Returns a member of a plan's class, with checkpoints if it is the method that runs the plan.
   */
  static MemberDeclaration addTo(MemberDeclaration member) {
    if (!(member instanceof MethodDeclaration method
        && method.name.equals(BuiltInMethod.BINDABLE_BIND.method.getName()))) {
      return member;
    }
    Statement declaration =
        Expressions.declare(
            Modifier.FINAL, CHECKPOINT, Expressions.new_(Checkpoint.class, DataContext.ROOT));
    return new Shuttle().visit(method, prepend(declaration, method.body.accept(new Checkpoints())));
  }

  private static BlockStatement prepend(Statement first, Statement rest) {
    List<Statement> statements = new ArrayList<>(List.of(first));
    statements.addAll(rest instanceof BlockStatement block ? block.statements : List.of(rest));
    return Expressions.block(rest.getType(), statements);
  }

  @Override
  public Statement visit(WhileStatement loop, Expression condition, Statement body) {
    return super.visit(loop, condition, prepend(PASS, body));
  }

  @Override
  public ForStatement visit(
      ForStatement loop,
      List<DeclarationStatement> declarations,
      @Nullable Expression condition,
      @Nullable Expression post,
      Statement body) {
    return super.visit(loop, declarations, condition, post, prepend(PASS, body));
  }

  @Override
  public MemberDeclaration visit(MethodDeclaration method, BlockStatement body) {
    return super.visit(method, method.name.equals("close") ? body : prepend(PASS, body));
  }

  /** Unlike the inherited method, this keeps the function's interface. */
  @Override
  @SuppressWarnings("unchecked")
  public Expression visit(FunctionExpression function, @Nullable BlockStatement body) {
    return body == null
        ? function
        : new FunctionExpression<Function<?>>(
            (Class<Function<?>>) function.getType(), prepend(PASS, body), function.parameterList);
  }

  @Override
  public Expression visit(
      MethodCallExpression call, @Nullable Expression target, List<Expression> arguments) {
    if (call.method.getDeclaringClass() != ResultSetEnumerable.class
        || !call.method.getName().equals("of")) {
      return super.visit(call, target, arguments);
    }
    List<Expression> watched = new ArrayList<>(arguments);
    watched.set(0, Expressions.call(CHECKPOINT, "watch", arguments.get(0)));
    return super.visit(call, target, watched);
  }
}
