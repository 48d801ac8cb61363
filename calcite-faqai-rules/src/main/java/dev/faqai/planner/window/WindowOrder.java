// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import static java.util.Objects.requireNonNull;

import dev.faqai.planner.query.Declined;
import dev.faqai.runtime.engine.plan.Conjunct;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.checkerframework.checker.nullness.qual.Nullable;

/**
 * One side's points and the other side's intervals, as positions on one line. A pair matches
 * exactly if the interval's start is before the point and its end, if it has one, is after it. No
 * point shares a position with an end, so the order of equal positions does not matter.
 *
 * <p>Upper bounds alone become lower bounds on a line whose values descend.
 *
 * @param hasPoint whether a row of the points' side can match at all
 * @param hasInterval likewise; it is not TRUE of a reversed interval
 */
record WindowOrder(
    boolean pointIsProbe,
    boolean descending,
    Position point,
    Position start,
    @Nullable Position end,
    RexNode hasPoint,
    RexNode hasInterval) {

  /** Choosing the tightest of more bounds makes very large expressions. */
  private static final int MAX_BOUNDS = 4;

  // Tiers. A NULL point lies within only those intervals whose bounds are all waived.
  private static final int WHOLE_LINE = 0;
  private static final int NULL_POINT = 1;
  private static final int NO_START = 2;
  private static final int FINITE = 3;
  private static final int NO_END = 4;

  // Ties.
  private static final int BEFORE_POINTS = 0;
  private static final int POINT = 1;
  private static final int AFTER_POINTS = 2;

  /** Throws {@link Declined} unless the inequalities are one dimension, seen from either side. */
  static WindowOrder of(ExpressionBuilder rex, JoinSides sides, List<Conjunct> inequalities) {
    try {
      return of(rex, new RangePredicates(rex, sides, false).of(inequalities), false);
    } catch (Declined e) {
      return of(rex, new RangePredicates(rex, sides, true).of(inequalities), true);
    }
  }

  private static WindowOrder of(
      ExpressionBuilder rex, List<RangePredicates.Bound> bounds, boolean pointIsProbe) {
    if (bounds.size() > MAX_BOUNDS) {
      throw new Declined("it has more than " + MAX_BOUNDS + " inequalities");
    }
    RexNode point = bounds.get(0).point();
    RelDataType type =
        rex.sortType(
            Stream.concat(Stream.of(point), bounds.stream().map(RangePredicates.Bound::limit))
                .toList());
    boolean descending = bounds.stream().allMatch(RangePredicates.Bound::isUpper);

    List<RexNode> hasInterval = new ArrayList<>();
    Cut start = null;
    Cut end = null;
    for (RangePredicates.Bound bound : bounds) {
      boolean isEnd = bound.isUpper() && !descending;
      Cut cut =
          new Cut(
              rex.conform(type, bound.limit()),
              rex.integer(bound.strict() == isEnd ? BEFORE_POINTS : AFTER_POINTS),
              bound.waived());
      hasInterval.add(rex.or(bound.waived(), rex.isNotNull(bound.limit())));
      if (isEnd) {
        end = end == null ? cut : end.tighter(rex, cut, cut.isBefore(rex, end, false));
      } else {
        start = start == null ? cut : start.tighter(rex, cut, start.isBefore(rex, cut, descending));
      }
    }
    requireNonNull(start);
    if (end != null) {
      hasInterval.add(rex.or(start.waived, end.waived, start.isBefore(rex, end, false)));
    }

    RexNode wholeLine = end == null ? start.waived : rex.and(start.waived, end.waived);
    boolean nullCanMatch = !wholeLine.isAlwaysFalse();
    RexNode finite = rex.integer(FINITE);
    RexNode pointPart =
        nullCanMatch ? rex.choose(rex.isNotNull(point), finite, rex.integer(NULL_POINT)) : finite;
    RexNode startPart = rex.choose(start.waived, rex.integer(NO_START), finite);
    return new WindowOrder(
        pointIsProbe,
        descending,
        new Position(pointPart, rex.conform(type, point), rex.integer(POINT)),
        start.at(rex.choose(wholeLine, rex.integer(WHOLE_LINE), startPart)),
        end == null ? null : end.at(rex.choose(end.waived, rex.integer(NO_END), finite)),
        nullCanMatch ? rex.truth(true) : rex.isNotNull(point),
        rex.and(hasInterval));
  }

  /** Positions are ordered by tier, then by value, then by tie. */
  record Position(RexNode tier, RexNode value, RexNode tie) {}

  /** One end of an interval. */
  private record Cut(RexNode value, RexNode tie, RexNode waived) {
    Position at(RexNode tier) {
      return new Position(tier, value, tie);
    }

    RexNode isBefore(ExpressionBuilder rex, Cut other, boolean descending) {
      RexNode low = descending ? other.value : value;
      RexNode high = descending ? value : other.value;
      RexNode tieIsBefore =
          tie instanceof RexLiteral && other.tie instanceof RexLiteral
              ? rex.truth(RexLiteral.intValue(tie) < RexLiteral.intValue(other.tie))
              : rex.call(SqlStdOperatorTable.LESS_THAN, tie, other.tie);
      return rex.choose(
          tieIsBefore,
          rex.call(SqlStdOperatorTable.LESS_THAN_OR_EQUAL, low, high),
          rex.call(SqlStdOperatorTable.LESS_THAN, low, high));
    }

    Cut tighter(ExpressionBuilder rex, Cut other, RexNode otherIsTighter) {
      RexNode takeOther =
          rex.or(waived, rex.choose(other.waived, rex.truth(false), otherIsTighter));
      return new Cut(
          rex.choose(takeOther, other.value, value),
          rex.choose(takeOther, other.tie, tie),
          rex.and(waived, other.waived));
    }
  }
}
