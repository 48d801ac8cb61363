// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.faqai.apps.sql.FlatQuery;
import dev.faqai.apps.sql.QueryReader;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.translate.Translator;
import dev.faqai.planner.translate.ValueTypes;
import dev.faqai.runtime.column.Variables;
import dev.faqai.runtime.engine.bind.Codes;
import dev.faqai.runtime.engine.bind.OrderKeys;
import dev.faqai.runtime.engine.load.Chunk;
import dev.faqai.runtime.engine.load.Column;
import dev.faqai.runtime.engine.plan.Formula;
import dev.faqai.runtime.engine.plan.Scalar;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;

/** A SQL query of the class IQ: different tables, and inequalities that read one value of each. */
final class IqQuery {
  private final FlatQuery query;
  private final List<RexNode> probabilities = new ArrayList<>();
  private final Map<Integer, RexNode> compared = new HashMap<>();
  private final int[][] gaps;

  IqQuery(RelNode plan, String column) {
    FlatQuery written = FlatQuery.of(withoutPresentation(plan));
    // A derived table may compute its probabilities, or leave them in the table below it.
    List<RexNode> derived =
        IntStream.range(0, written.inputs().size())
            .mapToObj(input -> find(written, input, column))
            .flatMap(Optional::stream)
            .toList();
    query = new FlatQuery(written.inputs(), written.conjuncts(), derived).withBareInputs();
    Iterator<RexNode> inlined = query.outputs().iterator();
    gaps = InequalityGraph.noGaps(query.inputs().size());
    Set<List<String>> seen = new HashSet<>();
    for (int input = 0; input < gaps.length; input++) {
      RelNode table = query.inputs().get(input);
      checkClass(
          table instanceof TableScan,
          "it has an aggregate, a subquery, an outer join or a set operation, but may only select"
              + " from a list of tables");
      checkClass(
          seen.add(requireNonNull(table.getTable()).getQualifiedName()),
          "it joins " + name(input) + " with itself, so that its rows are not independent");
      Optional<RexNode> probability =
          find(written, input, column).isPresent()
              ? Optional.of(inlined.next())
              : find(query, input, column);
      checkArgument(
          probability.isPresent(),
          "The table %s has no column \"%s\" of probabilities, only %s; if its rows are certain,"
              + " join (SELECT *, 1 AS %s FROM %s)",
          name(input),
          column,
          table.getRowType().getFieldNames(),
          column,
          name(input));
      probabilities.add(probability.get());
    }
    query.conjuncts().forEach(this::addCondition);
  }

  /** Whether there is an answer does not depend on its columns, its duplicates or its order. */
  private static RelNode withoutPresentation(RelNode plan) {
    boolean limit =
        plan instanceof Sort sort
            && sort.offset == null
            && sort.fetch instanceof RexLiteral fetch
            && RexLiteral.intValue(fetch) > 0;
    boolean grouping =
        plan instanceof Aggregate aggregate
            && aggregate.getGroupSets().stream().noneMatch(ImmutableBitSet::isEmpty);
    return plan instanceof Project || limit || grouping
        ? withoutPresentation(plan.getInput(0))
        : plan;
  }

  private static Optional<RexNode> find(FlatQuery query, int input, String column) {
    RelDataType row = query.inputs().get(input).getRowType();
    return Optional.ofNullable(row.getField(column, row.getFieldNames().contains(column), false))
        .map(field -> query.field(input, field));
  }

  private void addCondition(RexNode conjunct) {
    checkClass(RexUtil.SubQueryFinder.find(conjunct) == null, "it has a subquery");
    checkClass(!RexOver.containsOver(conjunct), "it has a window function");
    long inputs = query.inputsOf(conjunct);
    if (Long.bitCount(inputs) <= 1) {
      return;
    }
    Translator translator = new Translator(query.rexBuilder(), new Fields(query.inputs()));
    Formula formula = translator.conjunct(conjunct).formula();
    String tables =
        Arrays.stream(Variables.list(inputs))
            .mapToObj(this::name)
            .collect(Collectors.joining(" and "));
    checkClass(
        !conjunct.isA(SqlKind.EQUALS),
        "it joins " + tables + " by an equality, not by <, <=, > or >=");
    checkClass(
        formula instanceof Formula.Less less
            && less.isDirect()
            && less.leaves().allMatch(Scalar::isTerm),
        "a condition on "
            + tables
            + " is not <, <=, > or >= between a value of one table and a value of another");
    Formula.Less order = (Formula.Less) requireNonNull(formula);
    List<RexNode> sides = order.leaves().map(translator::expression).map(IqQuery::uncast).toList();
    int lesser = compare(sides.get(0));
    int greater = compare(sides.get(1));
    gaps[lesser][greater] = Math.max(gaps[lesser][greater], order.strict() ? 1 : 0);
  }

  /** Drops the casts that only bring numbers to a common type. */
  private static RexNode uncast(RexNode value) {
    if (!value.isA(SqlKind.CAST)) {
      return value;
    }
    RexNode operand = ((RexCall) value).getOperands().get(0);
    return SqlTypeUtil.isNumeric(operand.getType())
            && SqlTypeUtil.isNumeric(value.getType())
            && ValueTypes.of(value.getType()).widens(ValueTypes.of(operand.getType()))
        ? uncast(operand)
        : value;
  }

  private int compare(RexNode value) {
    int input = Long.numberOfTrailingZeros(query.inputsOf(value));
    checkClass(
        compared.computeIfAbsent(input, unused -> value).equals(value),
        "its inequalities read two different values of " + name(input) + ", but may read only one");
    return input;
  }

  private String name(int input) {
    List<String> name = requireNonNull(query.inputs().get(input).getTable()).getQualifiedName();
    return name.get(name.size() - 1);
  }

  private static void checkClass(boolean holds, String reason) {
    checkArgument(holds, "The query is not an inequality (IQ) query: %s", reason);
  }

  InequalityGraph load(QueryReader reader) throws SQLException {
    Presence[] nodes = new Presence[gaps.length];
    InequalityGraph graph = new InequalityGraph(Arrays.asList(nodes), gaps);
    for (long component : graph.components(graph.all())) {
      int[] members = Variables.list(component);
      boolean isFloating =
          Arrays.stream(members)
              .anyMatch(input -> SqlTypeUtil.isApproximateNumeric(valueOf(input, false).getType()));
      List<Chunk> tables = new ArrayList<>();
      for (int input : members) {
        tables.add(
            reader.load(
                query.plan(
                    Variables.of(input),
                    List.of(probabilities.get(input), valueOf(input, isFloating)))));
      }
      List<Column> values = tables.stream().map(table -> table.columns().get(1)).toList();
      Codes ranks =
          OrderKeys.forComparing(reader.execution(), values).ranks(reader.execution(), values);
      for (int i = 0; i < members.length; i++) {
        int[] ofRows = ranks.ofRows().get(i);
        values.get(i).unordered().stream().forEach(row -> ofRows[row] = -1);
        nodes[members[i]] =
            Presence.of(ofRows, ranks.count(), checked(tables.get(i).columns().get(0), members[i]));
      }
    }
    return graph;
  }

  private RexNode valueOf(int input, boolean asDouble) {
    RexBuilder rexBuilder = query.rexBuilder();
    RexNode value = compared.getOrDefault(input, rexBuilder.makeLiteral(true));
    return asDouble
        ? rexBuilder.ensureType(
            rexBuilder.getTypeFactory().createSqlType(SqlTypeName.DOUBLE), value, true)
        : value;
  }

  private double[] checked(Column column, int input) {
    boolean numeric = SqlTypeUtil.isNumeric(probabilities.get(input).getType());
    double[] chances = new double[column.size()];
    for (int row = 0; row < chances.length; row++) {
      Object value = column.get(row);
      chances[row] = value instanceof Number number ? number.doubleValue() : Double.NaN;
      if (!(numeric && chances[row] >= 0 && chances[row] <= 1)) {
        throw new IllegalArgumentException(
            "The table %s has the probability %s, but each must be a number from 0 to 1"
                .formatted(name(input), value == null ? "NULL" : value));
      }
    }
    return chances;
  }
}
