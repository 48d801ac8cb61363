// SPDX-License-Identifier: Apache-2.0
package dev.faqai.planner.window;

import static java.util.Objects.requireNonNull;

import dev.faqai.planner.query.Declined;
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
record Dimension(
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
  static Dimension of(Algebra algebra, Sides sides, List<RexNode> inequalities) {
    try {
      return of(algebra, new Bounds(algebra, sides, false).of(inequalities), false);
    } catch (Declined e) {
      return of(algebra, new Bounds(algebra, sides, true).of(inequalities), true);
    }
  }

  private static Dimension of(Algebra algebra, List<Bounds.Bound> bounds, boolean pointIsProbe) {
    if (bounds.size() > MAX_BOUNDS) {
      throw new Declined("it has more than " + MAX_BOUNDS + " inequalities");
    }
    RexNode point = bounds.get(0).point();
    RelDataType type =
        algebra.sortType(
            Stream.concat(Stream.of(point), bounds.stream().map(Bounds.Bound::limit)).toList());
    boolean descending = bounds.stream().allMatch(Bounds.Bound::isUpper);

    List<RexNode> hasInterval = new ArrayList<>();
    Cut start = null;
    Cut end = null;
    for (Bounds.Bound bound : bounds) {
      boolean isEnd = bound.isUpper() && !descending;
      Cut cut =
          new Cut(
              algebra.conform(type, bound.limit()),
              algebra.integer(bound.strict() == isEnd ? BEFORE_POINTS : AFTER_POINTS),
              bound.waived());
      hasInterval.add(algebra.or(bound.waived(), algebra.isNotNull(bound.limit())));
      if (isEnd) {
        end = end == null ? cut : end.tighter(algebra, cut, cut.isBefore(algebra, end, false));
      } else {
        start =
            start == null
                ? cut
                : start.tighter(algebra, cut, start.isBefore(algebra, cut, descending));
      }
    }
    requireNonNull(start);
    if (end != null) {
      hasInterval.add(algebra.or(start.waived, end.waived, start.isBefore(algebra, end, false)));
    }

    RexNode wholeLine = end == null ? start.waived : algebra.and(start.waived, end.waived);
    boolean nullCanMatch = !wholeLine.isAlwaysFalse();
    RexNode finite = algebra.integer(FINITE);
    return new Dimension(
        pointIsProbe,
        descending,
        new Position(
            nullCanMatch
                ? algebra.choose(algebra.isNotNull(point), finite, algebra.integer(NULL_POINT))
                : finite,
            algebra.conform(type, point),
            algebra.integer(POINT)),
        start.at(
            algebra.choose(
                wholeLine,
                algebra.integer(WHOLE_LINE),
                algebra.choose(start.waived, algebra.integer(NO_START), finite))),
        end == null ? null : end.at(algebra.choose(end.waived, algebra.integer(NO_END), finite)),
        nullCanMatch ? algebra.truth(true) : algebra.isNotNull(point),
        algebra.and(hasInterval));
  }

  /** Positions are ordered by tier, then by value, then by tie. */
  record Position(RexNode tier, RexNode value, RexNode tie) {}

  /** One end of an interval. */
  private record Cut(RexNode value, RexNode tie, RexNode waived) {
    Position at(RexNode tier) {
      return new Position(tier, value, tie);
    }

    RexNode isBefore(Algebra algebra, Cut other, boolean descending) {
      RexNode low = descending ? other.value : value;
      RexNode high = descending ? value : other.value;
      RexNode tieIsBefore =
          tie instanceof RexLiteral && other.tie instanceof RexLiteral
              ? algebra.truth(RexLiteral.intValue(tie) < RexLiteral.intValue(other.tie))
              : algebra.call(SqlStdOperatorTable.LESS_THAN, tie, other.tie);
      return algebra.choose(
          tieIsBefore,
          algebra.call(SqlStdOperatorTable.LESS_THAN_OR_EQUAL, low, high),
          algebra.call(SqlStdOperatorTable.LESS_THAN, low, high));
    }

    Cut tighter(Algebra algebra, Cut other, RexNode otherIsTighter) {
      RexNode takeOther =
          algebra.or(waived, algebra.choose(other.waived, algebra.truth(false), otherIsTighter));
      return new Cut(
          algebra.choose(takeOther, other.value, value),
          algebra.choose(takeOther, other.tie, tie),
          algebra.and(waived, other.waived));
    }
  }
}
