// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.Declined;
import dev.faqai.runtime.engine.plan.Conjunct;
import dev.faqai.runtime.engine.plan.Formula;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.tools.RelBuilder;

/**
 * Gives each probe row totals over its matches, from running totals over the union of both sides.
 *
 * <p>Rows are partitioned by the keys and sorted by their place in the {@link WindowOrder}. Probe
 * rows weigh nothing, so a running total at one covers just the data rows that it has passed. If
 * the intervals have ends, a second window, sorted by those, finds what to subtract. Each side is
 * read once, and every frame starts at the partition's start, which engines evaluate in one pass.
 *
 * <p>Ask for totals first, then {@link #build}. Totals are numbered after the operator's fields.
 */
final class Sweep {
  // Values of the column "side".
  private static final int DATA = 0;
  private static final int PROBE = 1;
  private static final int UNMATCHABLE_PROBE = 2;

  private final ExpressionBuilder rex;
  private final JoinSides sides;
  private final boolean keepsUnmatched;
  private final WindowOrder dimension;
  private final List<Column> keys = new ArrayList<>();
  private final List<RexNode> probeConditions = new ArrayList<>();
  private final List<RexNode> dataConditions = new ArrayList<>();
  private final List<Running> totals = new ArrayList<>();

  /** Throws {@link Declined} unless the conjuncts are keys, filters and one dimension. */
  Sweep(ExpressionBuilder rex, JoinSides sides, List<RexNode> conjuncts, boolean keepsUnmatched) {
    this.rex = rex;
    this.sides = sides;
    this.keepsUnmatched = keepsUnmatched;
    List<Conjunct> inequalities = new ArrayList<>();
    for (RexNode conjunct : conjuncts) {
      if (!sides.spans(conjunct)) {
        (sides.isProbe(conjunct) ? probeConditions : dataConditions)
            .add(ExpressionBuilder.total(conjunct));
      } else if (sides.conjunct(conjunct).formula() instanceof Formula.Equal key) {
        addKey(key);
      } else {
        inequalities.add(sides.conjunct(conjunct));
      }
    }
    if (inequalities.isEmpty()) {
      throw new Declined("no inequality relates the tables, so there is nothing to gain");
    }
    dimension = WindowOrder.of(rex, sides, inequalities);
    (dimension.pointIsProbe() ? probeConditions : dataConditions).add(dimension.hasPoint());
    (dimension.pointIsProbe() ? dataConditions : probeConditions).add(dimension.hasInterval());
  }

  private void addKey(Formula.Equal key) {
    List<RexNode> operands = key.leaves().map(sides::expression).toList();
    RelDataType type = rex.sortType(operands);
    RexNode probe = operands.get(key.left().input());
    RexNode data = operands.get(key.right().input());
    keys.add(new Column(rex.conform(type, probe), rex.conform(type, data)));
    if (!key.nullsMatch()) {
      probeConditions.add(rex.isNotNull(probe));
      dataConditions.add(rex.isNotNull(data));
    }
  }

  /** Returns the probe side's key in place of the data side's, and any other value as it is. */
  RexNode onProbeSide(RexNode value) {
    return keys.stream()
        .filter(key -> key.data.equals(value))
        .map(Column::probe)
        .findFirst()
        .orElse(value);
  }

  /** Whether a probe row's totals mean anything; if not, it has no match. */
  RexNode canMatch() {
    RexNode probe = rex.integer(PROBE);
    return keepsUnmatched ? rex.call(SqlStdOperatorTable.EQUALS, side(), probe) : rex.truth(true);
  }

  private RexNode side() {
    return new RexInputRef(sides.fields().count(), rex.integer(PROBE).getType());
  }

  /** Returns the sum, over a probe row's matches, of a weight that is never NULL. */
  RexNode sum(RexNode weight) {
    RexNode passed = running(SqlStdOperatorTable.SUM, weight, dimension.start());
    if (dimension.end() == null) {
      return passed;
    } else if (!SqlTypeUtil.isExactNumeric(weight.getType())) {
      throw new Declined(
          "a floating-point sum over a range with two ends would lose digits by subtraction");
    }
    return rex.call(
        SqlStdOperatorTable.MINUS,
        passed,
        running(SqlStdOperatorTable.SUM, weight, dimension.end()));
  }

  /** Returns the MIN or MAX of a value over a probe row's matches. */
  RexNode extreme(SqlAggFunction function, RexNode value) {
    if (dimension.end() != null) {
      throw new Declined(function + " over a range with two ends is no running total");
    }
    return running(function, value, dimension.start());
  }

  private RexNode running(SqlAggFunction function, RexNode value, WindowOrder.Position cut) {
    RelDataType type = value.getType();
    boolean sums = function.getKind() == SqlKind.SUM;
    Running total =
        new Running(function, new Column(sums ? rex.zero(type) : rex.nullOf(type), value), cut);
    if (!totals.contains(total)) {
      totals.add(total);
    }
    return new RexInputRef(
        sides.fields().count() + 1 + totals.indexOf(total),
        rex.nullable(sums ? rex.sumType(type) : type));
  }

  /** Returns the probe rows, with the fields and totals that some expressions read. */
  Relation build(Relation probe, Relation data, List<RexNode> wanted) {
    RexNode canMatch = rex.and(probeConditions);
    Map<Column, String> columns = new LinkedHashMap<>();
    Column side =
        new Column(
            keepsUnmatched
                ? rex.choose(canMatch, rex.integer(PROBE), rex.integer(UNMATCHABLE_PROBE))
                : rex.integer(PROBE),
            rex.integer(DATA));
    columns.put(side, "side");
    keys.forEach(key -> columns.putIfAbsent(key, "key"));
    for (Running total : totals) {
      order(total.cut).forEach(key -> columns.putIfAbsent(key.column, key.name));
      columns.putIfAbsent(total.weight, "weight");
    }
    Map<Integer, Column> outputs = new LinkedHashMap<>();
    outputs.put(sides.fields().count(), side);
    for (int position : RelOptUtil.InputFinder.bits(wanted, null)) {
      if (probe.positions().contains(position)) {
        RelDataTypeField field = sides.fields().field(position);
        RexNode value = new RexInputRef(position, field.getType());
        outputs.put(position, new Column(value, rex.nullOf(field.getType())));
        columns.putIfAbsent(outputs.get(position), field.getName());
      }
    }

    RelBuilder builder = rex.relBuilder();
    branch(builder, keepsUnmatched ? probe : probe.filter(canMatch, rex), columns, Column::probe);
    branch(builder, data.filter(rex.and(dataConditions), rex), columns, Column::data);
    builder.union(true);

    List<Column> layout = List.copyOf(columns.keySet());
    Function<Column, RexNode> field = column -> builder.field(layout.indexOf(column));
    List<Integer> positions = new ArrayList<>(outputs.keySet());
    List<RexNode> projects = new ArrayList<>(outputs.values().stream().map(field).toList());
    for (int i = 0; i < totals.size(); i++) {
      positions.add(sides.fields().count() + 1 + i);
      projects.add(builder.alias(window(builder, totals.get(i), field), "running" + i));
    }
    return new Relation(builder.project(projects).build(), positions)
        .filter(rex.call(SqlStdOperatorTable.NOT_EQUALS, side(), rex.integer(DATA)), rex);
  }

  private static void branch(
      RelBuilder builder,
      Relation rows,
      Map<Column, String> columns,
      Function<Column, RexNode> value) {
    builder
        .push(rows.rel())
        .project(
            columns.keySet().stream().map(value).map(rows::translate).toList(),
            SqlValidatorUtil.uniquify(List.copyOf(columns.values()), false),
            true);
  }

  private RexNode window(RelBuilder builder, Running total, Function<Column, RexNode> field) {
    List<RexNode> order = new ArrayList<>();
    for (var key : order(total.cut)) {
      order.add(key.descending ? builder.desc(field.apply(key.column)) : field.apply(key.column));
    }
    return builder
        .aggregateCall(total.function, field.apply(total.weight))
        .over()
        .partitionBy(keys.stream().map(field).distinct().toList())
        .orderBy(order)
        .rowsBetween(builder.unboundedPreceding(), builder.currentRow())
        .toRex();
  }

  /** A point passes the cuts before it, and a cut the points after it. */
  private List<SortKey> order(WindowOrder.Position cut) {
    boolean backwards = !dimension.pointIsProbe();
    WindowOrder.Position probe = backwards ? cut : dimension.point();
    WindowOrder.Position data = backwards ? dimension.point() : cut;
    return Stream.of(
            new SortKey("tier", new Column(probe.tier(), data.tier()), backwards),
            new SortKey(
                "place",
                new Column(probe.value(), data.value()),
                backwards != dimension.descending()),
            new SortKey("tie", new Column(probe.tie(), data.tie()), backwards))
        .filter(key -> !key.column.probe.equals(key.column.data))
        .toList();
  }

  /** A column of the union, by its value in each branch. */
  private record Column(RexNode probe, RexNode data) {}

  private record SortKey(String name, Column column, boolean descending) {}

  private record Running(SqlAggFunction function, Column weight, WindowOrder.Position cut) {}
}
