// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.query;

import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.RoundingMode;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.RelFactories;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlDialect;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql2rel.RelDecorrelator;
import org.apache.calcite.tools.Program;
import org.apache.calcite.tools.Programs;
import org.apiguardian.api.API;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * Every difference between the releases of Calcite from 1.36 on. What an old one lacks is found by
 * its name, so that one jar links against all of them.
 */
@API(status = API.Status.INTERNAL)
public final class CalciteVersions {
  private static final String CHECKED = "CHECKED_";
  private static final String NUMERIC_PRECISION = "getMaxNumericPrecision";
  private static final Optional<Method> ROUNDING_MODE =
      find(RelDataTypeSystem.class, "roundingMode");
  private static final Optional<Method> DECORRELATE = find(Programs.class, "decorrelate");
  private static final Optional<Method> MEASURE =
      find(Programs.class, "measure", RelMetadataProvider.class);

  private static final boolean IS_1_41_OR_LATER = DECORRELATE.isPresent();

  private CalciteVersions() {}

  /** How casts round. Before 1.38 they always truncate. */
  public static RoundingMode roundingMode(RelDataTypeSystem typeSystem) {
    return ROUNDING_MODE
        .map(method -> (RoundingMode) invoke(method, typeSystem))
        .orElse(RoundingMode.DOWN);
  }

  /** Before 1.38 a cast to DECIMAL leaves a decimal as it is. */
  public static boolean castsRoundDecimals() {
    return ROUNDING_MODE.isPresent();
  }

  /** The standard program's decorrelation, which has a factory from 1.41. */
  public static Program decorrelate() {
    return DECORRELATE
        .map(method -> (Program) invoke(method, null))
        .orElse(
            (planner, rel, traits, materializations, lattices) ->
                Plans.config(planner).forceDecorrelate()
                    ? RelDecorrelator.decorrelateQuery(
                        rel, RelFactories.LOGICAL_BUILDER.create(rel.getCluster(), null))
                    : rel);
  }

  /** The standard program's expansion of measures, from 1.38. */
  public static Program measure(RelMetadataProvider metadata) {
    return MEASURE
        .map(method -> (Program) invoke(method, null, metadata))
        .orElseGet(Programs::sequence);
  }

  /**
   * The correlation variables that a node sets. Before 1.41, flattening makes a Project forget its
   * own; as in stock's rule for subqueries, they are then those that its subqueries read.
   */
  public static Set<CorrelationId> variablesSet(RelNode node) {
    if (IS_1_41_OR_LATER
        || !(node instanceof Project project)
        || !node.getVariablesSet().isEmpty()) {
      return node.getVariablesSet();
    }
    Set<CorrelationId> variables = new LinkedHashSet<>();
    for (RexSubQuery subQuery : RexNodes.find(RexSubQuery.class, project::accept)) {
      Set<CorrelationId> free = Plans.outerReferences(subQuery.rel);
      for (RelNode inner : Plans.nodes(subQuery.rel)) {
        RexNodes.find(RexCorrelVariable.class, inner::accept).stream()
            .filter(
                variable ->
                    free.contains(variable.id)
                        && variable.getType().equals(project.getInput().getRowType()))
            .forEach(variable -> variables.add(variable.id));
      }
    }
    return variables;
  }

  /**
   * A type system whose greatest precision of DECIMAL also bounds the types that Calcite derives.
   * Before 1.42 that bound is a method of its own, which no class can override, as it is now final.
   */
  public static RelDataTypeSystem withOneDecimalPrecision(RelDataTypeSystemImpl typeSystem) {
    Optional<Method> bound = find(RelDataTypeSystemImpl.class, NUMERIC_PRECISION);
    if (bound.isEmpty() || Modifier.isFinal(bound.get().getModifiers())) {
      return typeSystem;
    }
    return Reflection.newProxy(
        RelDataTypeSystem.class,
        (proxy, method, arguments) -> {
          if (method.getName().equals(NUMERIC_PRECISION)) {
            return typeSystem.getMaxPrecision(SqlTypeName.DECIMAL);
          } else if (method.getName().equals("equals")) {
            return proxy == arguments[0];
          }
          // The interface's default methods read the bound, so they must run on the proxy.
          return typeSystem
                  .getClass()
                  .getMethod(method.getName(), method.getParameterTypes())
                  .isDefault()
              ? InvocationHandler.invokeDefault(proxy, method, arguments)
              : method.invoke(typeSystem, arguments);
        });
  }

  /** Whether an expression is a cast that loses nothing. Calcite sees that of DECIMAL from 1.41. */
  public static boolean isLosslessCast(RexNode expression) {
    if (IS_1_41_OR_LATER
        || !expression.isA(SqlKind.CAST)
        || !SqlTypeUtil.isDecimal(expression.getType())) {
      return RexUtil.isLosslessCast(expression);
    }
    RelDataType from = ((RexCall) expression).getOperands().get(0).getType();
    RelDataType to = expression.getType();
    return SqlTypeUtil.isExactNumeric(from)
        && from.getScale() >= 0
        && from.getPrecision() > 0
        && to.getScale() >= from.getScale()
        && to.getPrecision() - to.getScale() >= from.getPrecision() - from.getScale();
  }

  /** Mark joins come with the top-down decorrelator of 1.42. */
  public static boolean isMarkJoin(Join join) {
    return join.getJoinType().name().equals("LEFT_MARK");
  }

  /** Whether a call converts to or from a measure, from 1.38. */
  public static boolean isMeasure(RexNode call) {
    return call.getKind().name().equals("M2V") || call.getKind().name().equals("V2M");
  }

  /** An expression's kind, with checked arithmetic (from 1.39) as the plain kind. */
  public static SqlKind uncheckedKind(RexNode expression) {
    String name = expression.getKind().name();
    return name.startsWith(CHECKED)
        ? SqlKind.valueOf(name.substring(CHECKED.length()))
        : expression.getKind();
  }

  /** DuckDB has a dialect from 1.40. */
  public static boolean isDuckDb(SqlDialect.DatabaseProduct product) {
    return product.name().equals("DUCKDB");
  }

  private static Optional<Method> find(Class<?> owner, String name, Class<?>... parameters) {
    try {
      return Optional.of(owner.getMethod(name, parameters));
    } catch (NoSuchMethodException e) {
      return Optional.empty();
    }
  }

  private static Object invoke(Method method, @Nullable Object receiver, Object... arguments) {
    try {
      return method.invoke(receiver, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot call " + method, e);
    }
  }
}
