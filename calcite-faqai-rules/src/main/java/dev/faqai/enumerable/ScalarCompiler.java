// SPDX-License-Identifier: Apache-2.0
package dev.faqai.enumerable;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.OperatorKinds;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.runtime.engine.plan.Scalar;
import dev.faqai.runtime.engine.plan.Scalars;
import java.lang.reflect.Modifier;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysType;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.adapter.enumerable.RexToLixTranslator;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.linq4j.tree.MethodDeclaration;
import org.apache.calcite.linq4j.tree.ParameterExpression;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexProgramBuilder;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.validate.SqlConformance;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.janino.ClassBodyEvaluator;

/**
 * Compiles scalars with Calcite's own translator, so that they mean what they mean in any other
 * plan. Most are needed only for unusual data, so each is compiled when a run first asks for it.
 */
@API(status = API.Status.INTERNAL)
public final class ScalarCompiler {
  /** By source code. A class that serves many statements is compiled, and warmed up, only once. */
  private static final Cache<
          String, Function<DataContext, Function<@Nullable Object[], @Nullable Object>>>
      CLASSES = CacheBuilder.newBuilder().maximumSize(1_000).softValues().build();

  private static final Set<SqlKind> TESTS =
      EnumSet.of(SqlKind.AND, SqlKind.OR, SqlKind.NOT, SqlKind.IS_NULL, SqlKind.IS_NOT_NULL);

  private final List<RexNode> expressions;
  private final RexBuilder rexBuilder;
  private final JavaTypeFactory typeFactory;
  private final SqlConformance conformance;
  private final Map<Scalar, Function<DataContext, Function<@Nullable Object[], @Nullable Object>>>
      factories = new HashMap<>();

  /** The expressions are those of the scalars, by id. */
  public ScalarCompiler(
      List<RexNode> expressions,
      RexBuilder rexBuilder,
      JavaTypeFactory typeFactory,
      SqlConformance conformance) {
    this.expressions = expressions;
    this.rexBuilder = rexBuilder;
    this.typeFactory = typeFactory;
    this.conformance = conformance;
  }

  /**
   * Compiles now every scalar that Calcite might be unable to, while the statement can still be
   * planned again. Comparisons and arithmetic on plain values always compile.
   */
  void check() {
    for (RexNode expression : expressions) {
      if (expression instanceof RexCall && Plans.anyPart(expression, part -> !isRoutine(part))) {
        CLASSES.asMap().computeIfAbsent(source(expression), ScalarCompiler::compile);
      }
    }
  }

  private static boolean isRoutine(RexNode part) {
    RelDataType type = part.getType();
    return ValueTypes.of(type).isOrdered()
        && !(type instanceof RelDataTypeFactoryImpl.JavaType)
        && (!(part instanceof RexCall call)
            || ((call.isA(TESTS)
                    || call.isA(OperatorKinds.RING)
                    || call.isA(SqlKind.BINARY_COMPARISON))
                && call.getOperands().stream()
                        .map(operand -> operand.getType().getFamily())
                        .distinct()
                        .count()
                    == 1));
  }

  /** Returns the scalars of one execution, whose parameters are in {@code root}. */
  public Scalars bind(DataContext root) {
    return scalar -> factory(scalar).apply(root);
  }

  private synchronized Function<DataContext, Function<@Nullable Object[], @Nullable Object>>
      factory(Scalar scalar) {
    return factories.computeIfAbsent(
        scalar,
        unused ->
            CLASSES
                .asMap()
                .computeIfAbsent(source(expressions.get(scalar.id())), ScalarCompiler::compile));
  }

  private String source(RexNode expression) {
    RelDataTypeFactory.Builder fields = typeFactory.builder();
    Fields.references(expression)
        .forEach(field -> fields.add("f" + field.getIndex(), field.getType()));
    RelDataType rowType = fields.build();
    RexProgramBuilder program = new RexProgramBuilder(rowType, rexBuilder);
    program.addProject(Fields.packed(expression), null);

    ParameterExpression argument = Expressions.parameter(Object.class, "row");
    BlockBuilder body = new BlockBuilder();
    Expression row = body.append("fields", Expressions.convert_(argument, Object[].class));
    RelDataType valueType = typeFactory.builder().add("value", expression.getType()).build();
    PhysType output = PhysTypeImpl.of(typeFactory, valueType, JavaRowFormat.ARRAY, false);
    PhysType input = PhysTypeImpl.of(typeFactory, rowType, JavaRowFormat.ARRAY, false);
    Expression value =
        RexToLixTranslator.translateProjects(
                program.getProgram(false),
                typeFactory,
                conformance,
                body,
                null,
                output,
                DataContext.ROOT,
                new RexToLixTranslator.InputGetterImpl(row, input),
                null)
            .get(0);
    body.add(Expressions.return_(null, Expressions.box(value)));
    // The block moves the constants out of the method.
    BlockBuilder factory = new BlockBuilder();
    MethodDeclaration apply =
        Expressions.methodDecl(
            Modifier.PUBLIC, Object.class, "apply", List.of(argument), body.toBlock());
    factory.add(
        Expressions.return_(null, Expressions.new_(Function.class, List.of(), List.of(apply))));
    return "public Object apply(Object context) {\n"
        + "final org.apache.calcite.DataContext root = (org.apache.calcite.DataContext)"
        + " context;\n"
        + Expressions.toString(factory.toBlock())
        + "}";
  }

  @SuppressWarnings("unchecked")
  private static Function<DataContext, Function<@Nullable Object[], @Nullable Object>> compile(
      String source) {
    ClassBodyEvaluator evaluator = new ClassBodyEvaluator();
    evaluator.setImplementedInterfaces(new Class<?>[] {Function.class});
    evaluator.setParentClassLoader(EnumerableRel.class.getClassLoader());
    try {
      evaluator.cook(source);
      return (Function<DataContext, Function<@Nullable Object[], @Nullable Object>>)
          evaluator.getClazz().getDeclaredConstructor().newInstance();
    } catch (CompileException | ReflectiveOperationException e) {
      throw new IllegalStateException("Error while compiling generated Java code:\n" + source, e);
    }
  }
}
