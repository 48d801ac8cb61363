// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.probability;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import dev.faqai.apps.sql.Columns;
import dev.faqai.apps.sql.FlatQuery;
import dev.faqai.apps.sql.Link;
import dev.faqai.apps.sql.QueryReader;
import dev.faqai.apps.sql.Ranks;
import dev.faqai.runtime.column.Variables;
import dev.faqai.table.ColumnVector;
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
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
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
    List<Link> links = Link.of(conjunct, side -> Long.bitCount(query.inputsOf(side)) == 1);
    String tables =
        Arrays.stream(Variables.list(inputs))
            .mapToObj(this::name)
            .collect(Collectors.joining(" and "));
    checkClass(
        !conjunct.isA(SqlKind.EQUALS),
        "it joins " + tables + " by an equality, not by <, <=, > or >=");
    checkClass(
        links.size() == 1
            && links.get(0) instanceof Link.Order
            && Long.bitCount(inputs) == 2
            && links.get(0).operands().stream()
                .allMatch(side -> Long.bitCount(query.inputsOf(side)) == 1),
        "a condition on "
            + tables
            + " is not <, <=, > or >= between a value of one table and a value of another");
    Link.Order order = ((Link.Order) links.get(0)).uncast();
    int lesser = compare(order.lesser());
    int greater = compare(order.greater());
    gaps[lesser][greater] = Math.max(gaps[lesser][greater], order.strict() ? 1 : 0);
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

  InequalityGraph load(QueryReader database) throws SQLException {
    List<double[]> chances = new ArrayList<>();
    List<ColumnVector> values = new ArrayList<>();
    for (int input = 0; input < gaps.length; input++) {
      RexNode probability = probabilities.get(input);
      List<ColumnVector> columns =
          query.load(
              database,
              Variables.of(input),
              List.of(probability, compared.getOrDefault(input, probability)));
      chances.add(checked(columns.get(0), SqlTypeUtil.isNumeric(probability.getType()), input));
      values.add(columns.get(1));
    }
    Presence[] nodes = new Presence[gaps.length];
    InequalityGraph graph = new InequalityGraph(Arrays.asList(nodes), gaps);
    for (long component : graph.components(graph.all())) {
      int[] members = Variables.list(component);
      Ranks ranks =
          Ranks.of(database.execution(), Arrays.stream(members).mapToObj(values::get).toList());
      for (int i = 0; i < members.length; i++) {
        nodes[members[i]] =
            Presence.of(ranks.codes().get(i), ranks.count(), chances.get(members[i]));
      }
    }
    return graph;
  }

  private double[] checked(ColumnVector column, boolean numeric, int input) {
    double[] chances = Columns.doubles(column);
    for (int row = 0; row < chances.length; row++) {
      Object value = Columns.get(column, row);
      if (!(numeric && value != null && chances[row] >= 0 && chances[row] <= 1)) {
        throw new IllegalArgumentException(
            "The table %s has the probability %s, but each must be a number from 0 to 1"
                .formatted(name(input), value == null ? "NULL" : value));
      }
    }
    return chances;
  }
}
