// SPDX-License-Identifier: Apache-2.0
package dev.faqai.cli.cancel;

import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.linq4j.tree.ClassDeclaration;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.runtime.ArrayBindable;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/**
 * Compiles a plan's code with {@link Checkpoints}. It has nothing to do with Spark: this interface
 * is the one place where Calcite lets others compile, and so change the code but not the plan.
 */
final class CheckpointCompiler implements CalcitePrepare.SparkHandler {
  @Override
  public ArrayBindable compile(ClassDeclaration plan, String unchangedCode) {
    ClassBodyEvaluator compiler = new ClassBodyEvaluator();
    compiler.setParentClassLoader(Checkpoint.class.getClassLoader());
    compiler.setClassName(plan.name);
    compiler.setImplementedInterfaces(new Class<?>[] {ArrayBindable.class});
    try {
      compiler.cook(
          Expressions.toString(
              plan.memberDeclarations.stream().map(Checkpoints::addTo).toList(), "\n", false));
      return (ArrayBindable) compiler.getClazz().getConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public boolean enabled() {
    return true;
  }

  @Override
  public RelNode flattenTypes(RelOptPlanner planner, RelNode rel, boolean restructure) {
    return rel;
  }

  @Override
  public void registerRules(RuleSetBuilder builder) {}

  @Override
  public Object sparkContext() {
    throw new UnsupportedOperationException();
  }
}
