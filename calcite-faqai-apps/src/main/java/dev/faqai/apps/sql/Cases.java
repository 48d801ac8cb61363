// SPDX-License-Identifier: Apache-2.0
package dev.faqai.apps.sql;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSimplify;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Splits a join into disjoint cases by the outcome of comparisons between its tables, so that
 * conditions with {@code <>} or OR, and outputs such as {@code a.x > b.x}, need no listing.
 */
final class Cases {
  /** Each case is loaded and searched on its own. */
  private static final int MOST_CASES = 16;

  private Cases() {}

  /** Returns factorings without obstacles, whose joins together have the query's rows. */
  static List<Factoring> of(FlatQuery query, Set<Integer> whole) {
    List<Factoring> finished = new ArrayList<>();
    Deque<FlatQuery> pending = new ArrayDeque<>(List.of(query));
    for (int splits = 0; !pending.isEmpty(); ) {
      Factoring next = Factoring.apart(pending.remove(), whole);
      List<RexNode> obstacles = next.obstacles();
      if (obstacles.isEmpty()) {
        finished.add(next);
        continue;
      }
      Optional<RexCall> comparison = comparisons(obstacles.get(0), next).findFirst();
      comparison.ifPresent(found -> pending.addAll(split(next.query(), found)));
      if (comparison.isEmpty()
          || ++splits > MOST_CASES
          || finished.size() + pending.size() > MOST_CASES) {
        return List.of(Factoring.apart(query, whole).withoutObstacles());
      }
    }
    return finished;
  }

  /** Finds the comparisons of one table's value with another's. */
  private static Stream<RexCall> comparisons(RexNode node, Factoring factoring) {
    if (factoring.isLocal(node) || !(node instanceof RexCall call)) {
      return Stream.empty();
    }
    boolean simple =
        (call.isA(SqlKind.ORDER_COMPARISON)
                || call.isA(SqlKind.EQUALS)
                || call.isA(SqlKind.NOT_EQUALS))
            && call.operands.stream().allMatch(factoring::isLocal);
    return simple
        ? Stream.of(call)
        : call.operands.stream().flatMap(operand -> comparisons(operand, factoring));
  }

  private static List<FlatQuery> split(FlatQuery query, RexCall comparison) {
    RexBuilder rex = query.rexBuilder();
    RexNode first = comparison.operands.get(0);
    RexNode second = comparison.operands.get(1);
    Function<SqlOperator, List<RexNode>> compared =
        operator -> List.of(rex.makeCall(operator, first, second));
    Map<List<RexNode>, RexNode> outcomes = new LinkedHashMap<>();
    if (comparison.isA(SqlKind.ORDER_COMPARISON)) {
      outcomes.put(List.of(comparison), rex.makeLiteral(true));
      outcomes.put(
          compared.apply(RelOptUtil.op(comparison.getKind().negateNullSafe(), comparison.op)),
          rex.makeLiteral(false));
    } else {
      boolean equals = comparison.isA(SqlKind.EQUALS);
      outcomes.put(compared.apply(SqlStdOperatorTable.EQUALS), rex.makeLiteral(equals));
      outcomes.put(compared.apply(SqlStdOperatorTable.LESS_THAN), rex.makeLiteral(!equals));
      outcomes.put(compared.apply(SqlStdOperatorTable.GREATER_THAN), rex.makeLiteral(!equals));
    }
    RexNode unknown = rex.makeNullLiteral(comparison.getType());
    outcomes.put(List.of(rex.makeCall(SqlStdOperatorTable.IS_NULL, first)), unknown);
    outcomes.put(
        List.of(
            rex.makeCall(SqlStdOperatorTable.IS_NOT_NULL, first),
            rex.makeCall(SqlStdOperatorTable.IS_NULL, second)),
        unknown);
    List<FlatQuery> cases = new ArrayList<>();
    outcomes.forEach((when, value) -> assume(query, comparison, when, value).ifPresent(cases::add));
    return cases;
  }

  /** Returns the query where {@code when} holds, unless it plainly has no row there. */
  private static Optional<FlatQuery> assume(
      FlatQuery query, RexNode comparison, List<RexNode> when, RexNode value) {
    RexShuttle substitute =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            return call.equals(comparison) ? value : super.visitCall(call);
          }
        };
    RexSimplify simplify =
        new RexSimplify(query.rexBuilder(), RelOptPredicateList.EMPTY, RexUtil.EXECUTOR);
    List<RexNode> conjuncts =
        Stream.concat(when.stream(), substitute.apply(query.conjuncts()).stream())
            .map(simplify::simplifyUnknownAsFalse)
            .flatMap(conjunct -> RelOptUtil.conjunctions(conjunct).stream())
            .toList();
    List<RexNode> outputs =
        substitute.apply(query.outputs()).stream().map(simplify::simplifyPreservingType).toList();
    return conjuncts.stream().anyMatch(RexNode::isAlwaysFalse)
        ? Optional.empty()
        : Optional.of(new FlatQuery(query.inputs(), conjuncts, outputs));
  }
}
