// SPDX-License-Identifier: Apache-2.0
package dev.faqai.flink.planner;

import dev.faqai.planner.query.Declined;
import dev.faqai.planner.query.Plans;
import dev.faqai.planner.recognize.Hints;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.hint.HintStrategy;
import org.apache.calcite.rel.hint.HintStrategyTable;
import org.apache.calcite.util.Litmus;
import org.apache.flink.table.planner.hint.FlinkHintStrategies;
import org.apache.flink.table.planner.hint.FlinkHints;
import org.apache.flink.table.planner.hint.JoinStrategy;
import org.apache.flink.table.planner.hint.StateTtlHint;
import org.apache.flink.table.planner.plan.rules.logical.WrapJsonAggFunctionArgumentsRule;

/** Our hints beside Flink's own. */
final class QueryHints {

  private QueryHints() {}

  /** A table of hints cannot be extended, so this one passes each of Flink's on to Flink's. */
  static HintStrategyTable strategies() {
    HintStrategyTable.Builder all = HintStrategyTable.builder().errorHandler(Litmus.THROW);
    HintStrategyTable flinks = FlinkHintStrategies.createHintStrategyTable();
    Stream.of(
            Stream.of(FlinkHints.HINT_NAME_OPTIONS, FlinkHints.HINT_ALIAS),
            Arrays.stream(JoinStrategy.values()).map(JoinStrategy::getJoinHintName),
            Arrays.stream(StateTtlHint.values()).map(StateTtlHint::getHintName))
        .flatMap(names -> names)
        .forEach(name -> all.hintStrategy(name, delegatingTo(flinks).build()));
    all.hintStrategy(
        FlinkHints.HINT_NAME_JSON_AGGREGATE_WRAPPED,
        delegatingTo(flinks).excludedRules(WrapJsonAggFunctionArgumentsRule.INSTANCE).build());
    // A scan that inherited a hint would no longer be shared with other scans of its table.
    Hints.NAMES.forEach(
        name ->
            all.hintStrategy(
                name, (hint, rel) -> !(rel instanceof TableScan) || hint.inheritPath.isEmpty()));
    return all.build();
  }

  private static HintStrategy.Builder delegatingTo(HintStrategyTable table) {
    return HintStrategy.builder((hint, rel) -> !table.apply(List.of(hint), rel).isEmpty())
        .optionChecker((hint, unused) -> table.validateHint(hint));
  }

  /** Declines a rewrite that has done away with a join whose strategy the user has chosen. */
  static void checkKept(RelNode original, RelNode rewritten) {
    if (hintedJoins(rewritten) < hintedJoins(original)) {
      throw new Declined("a hint asks for one of Flink's own joins");
    }
  }

  private static long hintedJoins(RelNode rel) {
    return Plans.nodes(rel, Join.class).stream()
        .filter(
            join ->
                join.getHints().stream()
                    .anyMatch(hint -> JoinStrategy.isJoinStrategy(hint.hintName)))
        .count();
  }
}
