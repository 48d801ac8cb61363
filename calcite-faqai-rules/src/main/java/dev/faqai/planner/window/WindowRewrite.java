// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Fields;
import dev.faqai.planner.query.JoinQuery;
import dev.faqai.planner.query.Plans;
import dev.faqai.rel.LogicalFaqAi;
import dev.faqai.runtime.engine.plan.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;

/** Replaces one operator with a {@link Sweep} and an ordinary aggregate over the probe rows. */
final class WindowRewrite {
  private final LogicalFaqAi operator;
  private final ExpressionBuilder rex;
  private final Fields fields;

  private WindowRewrite(LogicalFaqAi operator, Target target) {
    this.operator = operator;
    rex = new ExpressionBuilder(operator.getCluster(), target);
    fields = new Fields(operator.getInputs());
  }

  /** Lowers every operator in a tree, or throws {@link Declined}. */
  static RelNode lowerAll(RelNode rel, Target target) {
    return Plans.transform(
        rel,
        node ->
            node instanceof LogicalFaqAi operator
                ? new WindowRewrite(operator, target).lower()
                : node);
  }

  private RelNode lower() {
    List<Declined> objections = new ArrayList<>();
    for (Split split : Split.candidates(operator.query(), fields)) {
      try {
        return lower(split);
      } catch (Declined e) {
        objections.add(e);
      }
    }
    throw objections.get(0);
  }

  private RelNode lower(Split split) {
    JoinQuery query = operator.query();
    JoinSides sides = new JoinSides(rex, fields, split.probe().inputs());
    Sweep sweep = new Sweep(rex, sides, split.on(), split.form().keepsUnmatched());
    RunningTotals partials = new RunningTotals(rex, sides, sweep, split.form());
    List<RunningTotals.Partial> calls = query.calls().stream().map(partials::of).toList();
    List<RunningTotals.Part> parts =
        calls.stream().flatMap(call -> call.parts().stream()).distinct().toList();
    RexNode isKept =
        switch (split.form()) {
          case INNER, SEMI -> partials.isMatched();
          case ANTI -> rex.call(SqlStdOperatorTable.NOT, partials.isMatched());
          case OUTER, PER_ROW -> rex.truth(true);
        };
    List<RexNode> values =
        Stream.concat(
                query.keys().stream()
                    .map(key -> split.form() == Split.Form.INNER ? sweep.onProbeSide(key) : key),
                parts.stream().map(RunningTotals.Part::value))
            .toList();
    Relation rows =
        sweep
            .build(
                Relation.of(split.probe(), operator.getInputs(), rex),
                Relation.of(split.data(), operator.getInputs(), rex),
                values)
            .filter(isKept, rex);

    RelBuilder builder =
        rex.relBuilder().push(rows.rel()).project(values.stream().map(rows::translate).toList());
    if (query.output() == Output.GROUPS) {
      aggregate(builder, parts);
    }
    int keyCount = query.keys().size();
    List<RexNode> results = new ArrayList<>();
    IntStream.range(0, keyCount).forEach(key -> results.add(builder.field(key)));
    for (RunningTotals.Partial call : calls) {
      results.add(
          call.finish()
              .apply(
                  call.parts().stream()
                      .<RexNode>map(part -> builder.field(keyCount + parts.indexOf(part)))
                      .toList()));
    }
    RelDataType rowType = operator.getRowType();
    return LogicalProject.create(
        builder.build(),
        List.of(),
        rowType.getFieldList().stream()
            .map(field -> rex.convert(field.getType(), results.get(field.getIndex())))
            .toList(),
        rowType,
        Set.of());
  }

  private void aggregate(RelBuilder builder, List<RunningTotals.Part> parts) {
    JoinQuery query = operator.query();
    int keyCount = query.keys().size();
    List<ImmutableBitSet> sets = query.groupingSets().stream().map(ImmutableBitSet::of).toList();
    if (Set.copyOf(sets).size() < sets.size()) {
      throw new Declined("it repeats a grouping set");
    }
    List<RelBuilder.AggCall> calls = new ArrayList<>();
    for (RunningTotals.Part part : parts) {
      calls.add(
          builder
              .aggregateCall(part.function(), builder.field(keyCount + calls.size()))
              .distinct(part.distinct()));
    }
    builder.aggregate(builder.groupKey(ImmutableBitSet.range(keyCount), sets), calls);
  }
}
